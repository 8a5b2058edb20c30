// Numbers as a manager reads them.

import { about } from "./choices.js";

// Boats are stored to nine digits, so two amounts this close, relatively, are the same.
export const ROUNDING = 2e-8;

const formatter = (options) => new Intl.NumberFormat("en-US", options).format;
const rounded = formatter({ maximumFractionDigits: 0 });
export const twoDigits = formatter({ maximumSignificantDigits: 2 });
export const decimal = formatter({ minimumFractionDigits: 1, maximumFractionDigits: 1 });
export const twoDecimals = formatter({ maximumFractionDigits: 2 });
export const signed = formatter({ signDisplay: "exceptZero" });
export const whole = (amount) => (Math.abs(amount) < 1 ? twoDigits(amount) : rounded(amount));
// Estimated boats are known to two digits at best.
export const boatCount = (boats) => (about.is_estimated && boats >= 100 ? twoDigits(boats) : whole(boats));
export const counted = (count, noun, format = whole) => `${format(count)} ${noun}${format(count) === "1" ? "" : "s"}`;
export const sum = (items, amountOf) => items.reduce((total, item) => total + amountOf(item), 0);

// Never rounds to all or to none, which would promise what is not so.
export function percent(share) {
  if (share > 0 && share < 0.005) return "<1%";
  return `${Math.round(100 * share) === 100 && share < 1 - ROUNDING ? 99 : Math.round(100 * share)}%`;
}

// A difference of two shares, in percentage points.
export const points = (gain) => (Math.abs(gain) < 0.0095 ? +(100 * gain).toFixed(1) : Math.round(100 * gain));

// Relative counts mean nothing on their own, so a column of a plan's boats gives them as shares.
export const boatsOf = (total) => (boats) =>
  about.is_relative ? `${twoDigits((100 * boats) / total)}%` : boatCount(boats);
export const ofPlan = (title) => (about.is_relative ? title : inUnits(title));

// For the heading of a column of boats.
export const inUnits = (title) =>
  title + (about.is_relative ? " (relative)" : about.is_estimated ? " (estimated)" : "");
