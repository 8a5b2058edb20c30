-- One row per region: its best.
select region, max(boats_inspected) from optima group by 1
