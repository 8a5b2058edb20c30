"""The columns of each kind of file, and the headers understood for each, in order of preference."""

from itertools import product


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


def _place_headers(moments: str, levels: str) -> tuple[str, ...]:
    """Spell out the headers for where a survey's water lies, such as "Last Waterbody State"."""
    waters = ("", "lake", "site", "waterbody", "water", "lake_visited", "waterbody_visited")
    return tuple(
        "_".join(filter(None, words))
        for moment, water, level in product(moments.split(), waters, levels.split())
        for words in ((moment, water, level), (level, "of", moment, water), (level, moment, water))
    )


COUNTY_LEVEL, STATE_LEVEL = "county region", "state province state_province state_or_province prov"
OUR_ID = ("site_id", "dow", "dow_number")
# Minnesota's lake numbers, Wisconsin's water body codes, and what other agencies call theirs.
AGENCY_ID = _words(
    "downum dow_no dow_id dowlknum dow_lake_number wbic waterbody_id_code_wbic waterbody_id_code lake_id waterbody_id"
)
SITE_ID = (*OUR_ID, *AGENCY_ID)
WATER = ("lake_name", "waterbody", "waterbody_name")
COUNTY = ("county_name", "county")
STATE = _words(
    "state state_name state_code state_abbr state_abbrev state_abbreviation state_alpha state_fips statefp stusps "
    "state_province state_or_province province st prov prov_state province_state state_prov"
)
TOWN = ("town", "township", "municipality")
# Under these headers, anything but degrees is refused. Under the others, the column is skipped with a warning.
DEGREES = ("latitude", "lat", "longitude", "lon")
POSITION = {
    "latitude": ("latitude", "lat", "decimal_latitude", "latitude_dd", "lat_dd"),
    "longitude": ("longitude", "lon", "long", "lng", "decimal_longitude", "longitude_dd", "lon_dd", "long_dd"),
    "x": ("x", "utm_x"),
    "y": ("y", "utm_y"),
}
SURVEY = {
    "inspection_site": ("inspection_site", "inspection_lake", *OUR_ID, "site", "lake", *AGENCY_ID, *WATER),
    "last_site": _words(
        "last_site last_lake previous_site previous_lake last_waterbody previous_waterbody last_lake_visited "
        "last_waterbody_visited last_lake_name previous_lake_name"
    ),
    "next_site": ("next_site", "next_lake", "next_waterbody", "next_lake_name"),
    "inspection_county": _place_headers("inspection", COUNTY_LEVEL),
    "last_county": _place_headers("last previous prior prev", COUNTY_LEVEL),
    "next_county": _place_headers("next", COUNTY_LEVEL),
    "last_state": _place_headers("last previous prior prev", STATE_LEVEL),
    "next_state": _place_headers("next", STATE_LEVEL),
}
SURVEY_PLACES = ("inspection_county", "last_county", "next_county", "last_state", "next_state")
RAMP_NAME = _words("ramp_name launch_name landing_name access_name")
RAMP = {"ramp": (*_words("ramp ramp_id launch landing access access_id"), *RAMP_NAME), "ramp_name": RAMP_NAME}

HEADERS: dict[str, dict[str, tuple[str, ...]]] = {
    "sites": {
        "site_id": SITE_ID,
        "region": ("region", *COUNTY),
        "name": ("name", "lake_name", "site_name", "waterbody_name"),
        "size": ("size", "acre"),
        **POSITION,
        "has_station": ("has_station", "inspect"),
        "cost": ("cost",),
    },
    "movements": {
        "origin": ("origin", "dow_origin"),
        "destination": ("destination", "dow_destination"),
        "boats": ("boats", "weight", "expansion_weight"),
        **SURVEY,
    },
    "infestations": {
        "site_id": SITE_ID,
        "species": _words("species listed_for_aquatic_invasive_species invasive_species species_name ais taxon"),
        "common_name": _words("common_name vernacular_name species_common_name com_name"),
        "scientific_name": _words("scientific_name species_scientific_name sci_name latin_name"),
        "status": _words(
            "status occurrence_status infestation_status population_status species_status record_status presence "
            "presence_absence present detected infested result outcome current_status establishment_status ais_status "
            "detection_status listing_status survey_result sample_result pop_status"
        ),
        "year": _words(
            "year year_listed year_listed_as_infested year_infested year_confirmed year_first_confirmed "
            "year_species_was_first_confirmed year_first_found year_found year_first_observed year_first_detected "
            "year_discovered year_detected year_observed year_reported first_year listing_year infestation_year"
        ),
        "date": _words(
            "date event_date date_listed date_infested date_confirmed date_found date_discovered date_detected "
            "date_first_found date_first_observed date_observed date_reported observation_date observed_on "
            "obs_date listing_date"
        ),
        **POSITION,
    },
    "costs": {"site_id": SITE_ID, "cost": ("cost",)},
    "locks": {"site_id": (*OUR_ID, "name", "lake_name", *AGENCY_ID)},
    "shifts": {
        "shift": ("shift", "name"),
        "hours": ("hours",),
        "share": ("share",),
        "days": ("days", "day", "weekdays"),
        "dates": ("dates", "months", "month"),
        "times": ("times", "time"),
        "start": ("start", "start_time"),
        "end": ("end", "end_time"),
    },
    "timesheet": {
        "date": _words("date shift_date work_date visit_date"),
        "site_id": (*SITE_ID, "site", "lake", "inspection_site", *WATER),
        **RAMP,
        "start": _words("start start_time shift_start start_shift time_in clock_in from"),
        "end": _words("end end_time shift_end end_shift time_out clock_out finish to"),
        "boats": _words("boats boats_inspected total_boats total_inspections"),
    },
    "inspections": {
        "date": _words("date inspection_date date_time timestamp inspection_date_time date_and_time"),
        "time": _words("time inspection_time time_of_inspection"),
        **RAMP,
        "direction": _words("direction entering_or_exiting entering_or_leaving entering_exiting in_out"),
        **SURVEY,
    },
}
# Other headers of a list of pairs. In a survey they could mean something else, so they are looked for last.
OTHER_PAIRS = {
    "origin": tuple(map("_".join, product(_words("from origin orig source"), ("", "id", "site", "lake", "waterbody")))),
    "destination": tuple(
        map("_".join, product(_words("to destination dest target"), ("", "id", "site", "lake", "waterbody")))
    ),
    "boats": _words("trips movements number_of_boats number_of_trips boat_count trip_count n_boats n_trips"),
}

# Columns that only add detail. They count for little in telling which row is the header, or which sheet is meant.
DETAILS = {
    "movements": SURVEY_PLACES,
    "inspections": SURVEY_PLACES,
    "infestations": ("status", "date", *POSITION),
}
# Columns in which a repeated header or a formula with no value is refused. In any other it is warned of.
DECISIVE = _words("site_id region size has_station cost origin destination boats last_site next_site species")
NAMING_SITES = _words("site_id origin destination inspection_site last_site next_site")
