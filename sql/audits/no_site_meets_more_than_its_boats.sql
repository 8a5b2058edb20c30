-- Today's hours meet at most all of a site's boats. Hours that are at none of its known ramps may overlap the others.
select hours_worked.site_id, sum(share_met) as share_met
from hours_worked
inner join site_ramps on hours_worked.site_id = site_ramps.site_id and hours_worked.ramp is not distinct from site_ramps.ramp
group by hours_worked.site_id
having sum(share_met) > 1.000001
