-- Each boat that was read is counted once, in a spell of work or as outside all of them.
select (select count(*) from input_inspections) as boats_read, coalesce(sum(boats), 0) as boats_counted
from spell_boats
having abs(boats_counted - boats_read) > 0.000001 * count(*)
