-- Internal. One row per site if the network is estimated: its position, or a guess at it with the guess's error.
with offsets as (
    select *, x - median(x) over () as east, y - median(y) over () as north
    from sites
    semi join input_estimate_sites using (site_id)
),

scales as (
    -- x and y have no known unit, so the median site is put 150 km from the middle, about as in Minnesota.
    select
        coalesce(150 / median(nullif(sqrt(east ** 2 + north ** 2), 0)), 1) as km_per_unit,
        count(latitude + longitude) >= count(x + y) as in_degrees
    from offsets
),

placed as (
    select
        site_id,
        region,
        case
            when in_degrees then on_the_globe(latitude, longitude)
            when x + y is not null then [east * km_per_unit, north * km_per_unit, 0]
        end as point
    from offsets
    cross join scales
),

middles as (
    -- A site with no position goes amid the others of its region, or else amid all, which have a null region here.
    select
        region,
        [stable_sum(point[1]) / count(*), stable_sum(point[2]) / count(*), stable_sum(point[3]) / count(*)] as middle,
        list(point) as peers
    from placed
    where point is not null
    group by rollup (region)
    having count(*) > 1 or region is null
),

guesses as (
    select region, middle, list_median([list_distance(peer, middle) ** 2 for peer in peers]) as variance from middles
)

select
    site_id,
    coalesce(point, own.middle, overall.middle) as point,
    if(point is null, coalesce(own.variance, overall.variance), 0) as position_variance
from placed
left join guesses as own using (region)
inner join guesses as overall on overall.region is null
