"""Record a release for test_promises.py: its interface, and a study and warehouse that it wrote.

Run it with the Python of a virtual environment that holds that release, as `python tests/release/record.py NAME`.
The ponds are invented.
"""

import json
import lzma
import os
import sys
from pathlib import Path

import duckdb
from interface import facts

import pyanalytics

FILES = {
    "sites.csv": """\
site_id,name,region,size,latitude,longitude,has_station,cost,mussel,remark
A,Ash,East,40,46.1,-94.1,0,3,1,deep
B,Bay,East,30,46.2,-94.0,1,2,0,
C,Cove,East,20,46.3,-94.2,0,2,0,weedy
D,Dale,East,10,46.0,-94.3,0,1,0,
P,Pine,West,90,46.1,-95.1,0,4,1,
Q,Quay,West,80,46.2,-95.0,1,1,1,
R,Reed,West,70,46.3,-95.2,0,5,0,
""",
    "june.csv": "From,To,boats\nA,B,10\nA,C,6\nA,A,50\nB,C,100\nP,C,4\nQ,C,1\nP,D,3\nA,R,2\nP,R,20\nQ,R,8\nD,P,7\n",
    "july.csv": "From,To,boats\nA,B,4\nA,C,12\nB,C,80\nP,C,2\nP,D,9\nA,R,2\nP,R,30\nQ,R,4\nP,Q,9\n",
    "survey.csv": "inspection_site,last_site\nB,A\nB,A\nB,C\nB,P\nR,P\nR,Q\nR,P\nC,A\n",
    "listings.csv": "site_id,species,year\nP,mussel,2015\nQ,mussel,2018\nA,mussel,2021\n",
    # A second study has the features whose results a later release may correct.
    "estimated.toml": """\
sites = "sites.csv"
movements = "survey.csv"
infestations = "listings.csv"
infested = "mussel"
estimate = true
forecast = 3
min_sites = 1
warehouse = "estimated.duckdb"

[plans.roster]
region = "East"
hours = 700
""",
    "mine/my_best.sql": (
        "-- One row per region: its best.\nselect region, max(boats_inspected) from optima group by 1\n"
    ),
}
SETTINGS = {
    "sites": "sites.csv",
    "movements": ["june.csv", "july.csv"],
    "infested": "mussel",
    "min_sites": 1,
    "relative_budgets": [0.5, 1],
    "models": "mine",
    "data_note": "Invented ponds",
    "warehouse": "ponds.duckdb",
    "columns": {"movements": {"origin": "From", "destination": "To"}},
}
NAMED_PLAN = '\n[plans."East 2027"]\nregion = "East"\nmoney = 4\nlock_in = ["D"]\n'
BY_AN_ANALYST = """
    create table my_ramps (site_id varchar primary key, ramps integer check (ramps > 0));
    insert into my_ramps values ('A', 2), ('R', 1);
    comment on table my_ramps is 'Counted in May.';
    create view my_view as select name, ramps from sites inner join my_ramps using (site_id);
    create macro my_twice(amount) as 2 * amount;
    create schema mine;
    create table mine.optima as select 7 as own;
"""
PLANS = [
    {"region": "East", "stations": 1, "explain": True, "alternatives": 1},
    {"all_regions": True, "money": 6, "lock_out": "A"},
    {"region": "West", "target": 0.9, "outbound": True},
    {"region": "East", "stations": 2, "metric": "degree", "information": "full"},
    {"region": "East", "hours": 700, "compliance": 0.8, "protect": "size"},
]

if __name__ == "__main__":
    folder = Path(__file__).parent.resolve() / "recorded" / sys.argv[1]
    (folder / "mine").mkdir(parents=True)
    os.chdir(folder)
    for name, text in FILES.items():
        Path(name).write_text(text)
    study = pyanalytics.init(**SETTINGS)
    study.write_text(study.read_text() + NAMED_PLAN)
    refreshed = pyanalytics.refresh(study)
    with duckdb.connect(refreshed.warehouse) as connection:
        connection.execute(BY_AN_ANALYST)
    Path("interface.txt").write_text("".join(f"{fact}\n" for fact in sorted(facts(refreshed))))
    answers = [{"asked": asked, "answer": pyanalytics.plan(refreshed.warehouse, **asked).to_dict()} for asked in PLANS]
    Path("plans.json").write_text("[\n" + ",\n".join(map(json.dumps, answers)) + "\n]\n")
    for warehouse in (refreshed.warehouse, pyanalytics.refresh("estimated.toml").warehouse):
        Path(f"{warehouse}.xz").write_bytes(lzma.compress(warehouse.read_bytes()))
        warehouse.unlink()
