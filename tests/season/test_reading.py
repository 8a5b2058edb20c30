"""Timesheets, inspections and rotas, as people type them."""

import datetime

import openpyxl
import pandas
import pytest

from tests.helpers.driving import notes, read, refusal
from tests.season.files import study

SHEET = "date,site_id,start,end,boats\n"
BOATS = "date,time,site_id,last_site\n"


def spans(**settings):
    return [(str(row["starts_at"]), str(row["ends_at"])) for row in read(**settings)["input_timesheet"]]


def moments(**settings):
    return [(str(row["date"]), row["second"]) for row in read(**settings)["input_inspections"]]


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("7:30 AM", "1:00 PM"),
        ("7:30am", "1 p.m."),
        ("0730", "1300"),
        ("730", "1300.0"),
        ("07:30:00", "13:00:00"),
        ("0.3125", "0.541667"),
        ("7h30", "13h"),
        ("1899-12-30 07:30:00", "1899-12-30 13:00:00"),
        ("2025-06-14T07:30", "6/14/2025 1:00 PM"),
        ("45822.3125", "45822.541667"),
    ],
)
def test_each_way_to_write_a_time_gives_the_same_shift(start, end):
    found = spans(**study(timesheet=f"{SHEET}2025-06-14,A,{start},{end},3\n"))
    assert found == [("2025-06-14 07:30:00", "2025-06-14 13:00:00")]


@pytest.mark.parametrize(
    "date",
    ["6/14/2025", "14/6/2025", "14.06.2025", "14.6.25", "14-Jun-25", '"Sat, June 14, 2025"', "20250614", "45822"],
)
@pytest.mark.parametrize("time", ["", " 7:30 AM", " 07:30:00"])
def test_each_way_to_write_a_date_gives_the_same_day(date, time):
    cell = f'"{date.strip(chr(34))}{time}"'
    found = moments(**study(inspections=f"{BOATS}{cell},{'' if time else '0730'},A,B\n"))
    assert found == [("2025-06-14", 27000)]


def test_typed_dates_and_times_of_a_workbook_and_a_data_frame_are_read():
    book = openpyxl.Workbook()
    book.active.append(["Date", "Site ID", "Start", "End", "Boats"])
    book.active.append([datetime.date(2025, 6, 7), "A", datetime.time(7, 30), datetime.timedelta(hours=24), 3])
    book.save("sheet.xlsx")
    assert spans(**study(), timesheet="sheet.xlsx") == [("2025-06-07 07:30:00", "2025-06-08 00:00:00")]
    frame = pandas.DataFrame({"time": pandas.to_datetime(["2025-06-07 07:30"]), "site_id": ["A"]})
    assert moments(**study(), inspections=frame) == [("2025-06-07", 27000)]


def test_one_day_above_twelve_settles_the_order_of_all_dates():
    found = spans(**study(timesheet=f"{SHEET}6/7/2025,A,8:00,9:00,1\n13/7/2025,A,8:00,9:00,1\n"))
    assert [start[:10] for start, _ in found] == ["2025-07-06", "2025-07-13"]


def test_an_ambiguous_date_is_refused_with_its_line_until_the_order_is_given():
    settings = study(timesheet=f"{SHEET}6/6/2025,A,8:00,9:00,1\n6/7/2025,A,8:00,9:00,1\n")
    message = refusal(read, **settings)
    assert 'line 3: date "6/7/2025" could be 6 July or 7 June' in message
    assert "--date-order" in message
    assert spans(**settings, date_order="day-first")[1][0] == "2025-07-06 08:00:00"
    assert spans(**settings, date_order="month-first")[1][0] == "2025-06-07 08:00:00"


@pytest.mark.parametrize(
    ("row", "complaint"),
    [
        ("14/6/2025,A,8:00,9:00,1", "is not month-first"),
        ("6/31/2025,A,8:00,9:00,1", "is no date"),
        (",A,8:00,9:00,1", "is blank"),
        ("6/15/2025,A,9:00,3:00,1", "ends before it starts"),
        ("6/15/2025,A,9:00,9:00,1", "no length"),
        ("6/15/2025,A,1:00,23:00,1", "over 18 hours"),
        ("6/15/2025,A,9:00,25:00,1", "no time of day"),
        ("6/15/2025,A,7.30,13:00,1", "no time of day"),
        ("6/15/2025,A,9:00,,1", "Give both times"),
        ("6/15/2025,A,9:00,10:00,-1", "negative"),
        ("6/15/2025,Z,9:00,10:00,1", '"Z" is not in'),
    ],
)
def test_an_impossible_shift_is_refused_with_its_line(row, complaint):
    good = "6/13/2025,A,8:00,9:00,1\n6/14/2025,A,8:00,9:00,1\n"
    message = refusal(read, **study(timesheet=f"{SHEET}{row}\n{good}"))
    assert "timesheet.csv, line 2" in message
    assert complaint in message


def test_a_shift_may_run_past_midnight():
    found = spans(**study(timesheet=f"{SHEET}2025-06-14,A,8:00 PM,2:00 AM,1\n"))
    assert found == [("2025-06-14 20:00:00", "2025-06-15 02:00:00")]


@pytest.mark.parametrize(("second", "shifts"), [("first", 1), ("second", 2)])
def test_two_rows_are_two_inspectors_only_if_they_name_two(second, shifts):
    rows = "".join(f"2025-06-14,A,8:00,9:00,4,{who}\n" for who in ("first", second))
    tables = read(**study(timesheet=f"date,site_id,start,end,boats,inspector\n{rows}"))
    assert (len(tables["input_timesheet"]), len(notes(tables, "repeated_shift"))) == (shifts, 2 - shifts)


def test_boats_that_are_alike_count_unless_a_plate_or_a_pasted_block_shows_a_repeat():
    row = "2025-06-14,8:05,A,B"
    assert len(moments(**study(inspections=f"{BOATS}{row}\n{row}\n"))) == 2
    assert len(moments(**study(inspections=f"{BOATS.strip()},plate\n{row},X1\n{row},X1\n{row},X2\n"))) == 2
    block = "".join(f"2025-06-14,8:{minute:02},A,B\n" for minute in range(10))
    tables = read(**study(inspections=BOATS + block + block))
    assert (len(tables["input_inspections"]), notes(tables, "repeated_boat")[0]["line"]) == (10, 12)
    assert [row["arrivals"] for row in tables["observed_trips"]] == [10]


def test_exports_that_overlap_count_each_boat_once():
    first, second = "2025-06-14,8:05,A,B\n", "2025-06-15,9:00,A,B\n"
    assert len(moments(**study(inspections=[BOATS + first, BOATS + first + first + second]))) == 3


def test_a_boat_with_no_answer_is_still_a_boat():
    tables = read(**study(inspections=f"{BOATS}2025-06-14,8:05,Ash,\n2025-06-14,8:06,Ash,Bay\n"))
    assert len(tables["input_inspections"]) == 2
    assert [(row["origin"], row["destination"]) for row in tables["observed_trips"]] == [("B", "A")]
    assert tables["settings"][0]["estimate"]


def test_records_turn_on_the_estimate_beside_a_survey_and_not_beside_full_movements():
    sheet = f"{SHEET}2025-06-14,A,8:00,9:00,1\n"
    for movements, is_estimated in (("inspection_site,last_site\nB,A\n", True), ("origin,destination\nA,B\n", False)):
        assert read(**study(timesheet=sheet, movements=movements))["settings"][0]["estimate"] is is_estimated


def test_nothing_of_an_unread_column_is_kept_even_in_a_note():
    rows = "2025-06-14,8:05,A,B,SECRET é,SECRET 1,SECRET 2\n"
    settings = study(inspections=f"Kept by SECRET\n{BOATS.strip()},name,plate,\n{rows}Printed by SECRET on Monday\n")
    settings["inspections"].write_text(settings["inspections"].read_text("utf-8"), "cp1252")
    tables = read(**settings)
    assert len(tables["input_notes"]) >= 3
    assert "SECRET" not in str(tables)


def test_a_ramp_is_one_however_it_is_typed_and_has_the_name_beside_its_id():
    rows = "2025-06-14,A,8:00,9:00,1,07,Old name\n2025-06-15,A,8:00,9:00,1,7,Town landing\n"
    settings = study(timesheet=f"{SHEET.strip()},Place ID,Place name\n{rows}")
    (ramp,) = read(**settings, columns={"timesheet": {"ramp": "Place ID"}})["input_ramps"]
    assert (ramp["ramp"], ramp["ramp_name"]) == ("07", "Town landing")


@pytest.mark.parametrize(
    ("files", "complaint"),
    [
        ({"timesheet": "date,site_id,start,end\n2025-06-14,A,8:00,9:00\n"}, "must count each shift's boats"),
        ({"inspections": "date,site_id\n2025-06-14,A\n"}, "no boat has a time"),
        ({"timesheet": SHEET}, "no row"),
        ({"shifts": "shift,days\nall,\nend,weekends\n"}, 'line 3: "end" overlaps "all"'),
        ({"shifts": "shift,dates\nsome,6/7\n"}, 'line 2: "6/7" is not dates'),
        ({"shifts": "shift,times\nday,9:00-5:00\n"}, "ends before it starts"),
        ({"shifts": "shift,times\nearly,10-1 pm\nlate,1-8 pm\n"}, 'line 3: "1-8 pm" is not clear about its start'),
        ({"shifts": "shift,hours,share\nall,100,1\n"}, "the records measure"),
    ],
)
def test_records_that_cannot_give_a_season_are_refused(files, complaint):
    records = {} if "shifts" not in files else {"timesheet": f"{SHEET}2025-06-14,A,8:00,9:00,1\n"}
    assert complaint in refusal(read, **study(**records | files))
