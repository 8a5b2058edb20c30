-- Today's hours meet at most all of a site's boats.
select site_id, sum(share_met) as share_met
from hours_worked
inner join site_ramps using (site_id, ramp)
group by site_id
having sum(share_met) > 1.000001
