-- One row per water so large that one station is unlikely to meet all its boats.
select 'region:' || places.region as area, site_id from large_waters inner join places using (site_id) order by all
