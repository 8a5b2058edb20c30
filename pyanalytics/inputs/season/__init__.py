"""Read what is known of a season: who worked when, which boats came, and the shifts of a rota.

inspections   a row for each boat
timesheets    a row for each shift worked
records       what those two share: the site and the ramp of a row
repeats       rows that stand twice, in one file or in two
rows          notes and refusals of some rows
moments       columns of dates and times, which `dates` and `times` read cell by cell
shifts        shifts by their hours and their share of the boats
rota          shifts by days, dates and times, which `periods` reads cell by cell
"""
