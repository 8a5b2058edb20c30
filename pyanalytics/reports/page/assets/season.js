// The view "When do boats come?": the season as the records measure it.

import { select } from "./choices.js";
import { counted, sum, twoDigits, whole } from "./numbers.js";
import { say, showTable, withNote } from "./tables.js";
import { capitalised, rampLabel, sentences } from "./words.js";

const longDate = new Intl.DateTimeFormat("en-US", { dateStyle: "long", timeZone: "UTC" });

/** @type {(season: Row) => string} */
export const seasonCaveats = ({ backtest, are_hours_inferred }) =>
  sentences(
    backtest &&
      `Fitted to the earlier seasons alone, the rates expected ${twoDigits(backtest.boats_expected)} boats in the hours ` +
        `worked in ${backtest.year}, over all the sites with records, and ${whole(backtest.boats_inspected)} were inspected.`,
    are_hours_inferred && "There was no timesheet, so the hours come from the records, which overstates quiet ramps.",
  );

export function showSeason() {
  const [[season], [staffed], ramps] = ["season", "staffed", "rates"].map((name) => select(name, ["staffed_at"]));
  const dates = longDate.formatRange(new Date(season.first_date), new Date(season.last_date));
  const hours = counted(sum(staffed.hours_staffed, Number), "hour");
  say("season-answer", `${staffed.label}: ramps were staffed for ${hours} in the season of ${dates}.`);
  say(
    "season-detail",
    sentences(
      "Two inspectors at one ramp count once, and hours outside the season's day are left out.",
      "Each rate is what one inspector would see in a mean hour.",
      seasonCaveats(season),
    ),
  );
  const inShift = ({ shift }, at) => [capitalised(shift), (ramp) => ramp.shifts[at], rateCell];
  showTable("rates", "Boats per hour at each ramp, with the likely range", ramps, [
    ["Site and ramp", (ramp) => withNote(ramp.name, rampLabel(ramp, ramp.name))],
    ...(ramps[0]?.shifts ?? []).map(inShift),
    ["Hours of records", "hours_observed", whole],
  ]);
}

const rateCell = ({ rate, low, high }) => withNote(twoDigits(rate), `${twoDigits(low)} to ${twoDigits(high)}`);
