"""Three invented lakes, and a way to give them records."""

from pathlib import Path

SITES = """\
site_id,name,region,size,latitude,longitude,infested,ramps
A,Ash,East,40,46.1,-94.1,1,2
B,Bay,East,30,46.2,-94.0,0,2
C,Cove,East,20,46.3,-94.2,0,
"""


def study(folder=Path(), **files):
    """Write the sites and some files of records, each a text or a list of texts, and return their settings."""
    (folder / "sites.csv").write_text(SITES)
    settings = {"sites": folder / "sites.csv"}
    for kind, texts in files.items():
        paths = []
        for number, text in enumerate([texts] if isinstance(texts, str) else texts):
            paths.append(folder / f"{kind}{number or ''}.csv")
            paths[-1].write_text(text, encoding="utf-8")
        settings[kind] = paths[0] if isinstance(texts, str) else paths
    return settings
