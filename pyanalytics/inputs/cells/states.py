"""The states of the US and the provinces of Canada, so that "MN" and "Minnesota" are one place."""

from pyanalytics.inputs.cells.spelling import place_key

# Each starts with its postal code.
_SPELLINGS = """
    AL Alabama; AK Alaska; AZ Arizona Ariz; AR Arkansas; CA California Calif; CO Colorado Colo; CT Connecticut Conn;
    DE Delaware; DC District-of-Columbia; FL Florida Fla; GA Georgia; HI Hawaii; ID Idaho; IL Illinois Ill;
    IN Indiana Ind; IA Iowa; KS Kansas; KY Kentucky; LA Louisiana; ME Maine; MD Maryland; MA Massachusetts Mass;
    MI Michigan Mich; MN Minnesota Minn; MS Mississippi; MO Missouri; MT Montana; NE Nebraska Neb; NV Nevada;
    NH New-Hampshire; NJ New-Jersey; NM New-Mexico; NY New-York; NC North-Carolina; ND North-Dakota N-Dak; OH Ohio;
    OK Oklahoma Okla; OR Oregon; PA Pennsylvania Penn; RI Rhode-Island; SC South-Carolina; SD South-Dakota S-Dak;
    TN Tennessee Tenn; TX Texas; UT Utah; VT Vermont; VA Virginia; WA Washington Wash; WV West-Virginia;
    WI Wisconsin Wis Wisc; WY Wyoming Wyo; AB Alberta; BC British-Columbia Colombie-Britannique; MB Manitoba;
    NB New-Brunswick Nouveau-Brunswick; NL Newfoundland-and-Labrador Newfoundland; NS Nova-Scotia Nouvelle-Écosse;
    NT Northwest-Territories; NU Nunavut; ON Ontario Ont; PE Prince-Edward-Island PEI; QC Quebec Que PQ;
    SK Saskatchewan Sask; YT Yukon"""
_CODES = {place_key(name): names[0] for names in map(str.split, _SPELLINGS.split(";")) for name in names}


def state_code(text: str) -> str | None:
    """Return the postal code of a state or province, or None for any other text.

    >>> [state_code(text) for text in ["Québec", "wisc.", "US-MN", "N.Y.", "Washington County"]]
    ['QC', 'WI', 'MN', 'NY', None]
    """
    name = text.lower().removeprefix("us-").removeprefix("ca-")
    return None if "county" in name else _CODES.get(place_key(name))
