-- Internal. One row per water so much larger than the rest that one station is unlikely to meet all its boats.
-- Empty once the sites say which of them can be staffed.
-- key: site_id
select site_id, name, region, size
from sites
where
    -- A ratio needs no unit, and a few Great Lakes among the sites do not move the upper quartile.
    size >= 100 * (select quantile_disc(size, 0.75) from sites where size > 0)
    and not exists (select 1 from input_sites where can_staff is not null)
