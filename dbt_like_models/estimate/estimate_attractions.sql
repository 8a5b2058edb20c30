-- Internal. One row per site if the network is estimated: the logs of its size and other attractions.
-- Each is centred on its median, which a blank is given too.
with amounts as (
    select site_id, generate_subscripts(amounts, 1) as place, unnest(amounts) as amount from input_estimate_sites
),

scales as (
    select
        place,
        min(nullif(amount, 0)) as smallest,
        median(nullif(amount, 0)) as usual,
        -- Trips grow as the square root of size, so a water at this limit draws as much as a tenth of the sites would
        -- at the median size. In a small study, the limit is ten times the median.
        usual * greatest(10, (count(*) / 10) ** 2) as limit_in_full
    from amounts
    group by place
),

logs as (
    select
        site_id,
        place,
        -- Boaters use only the near shore of a very large water, so beyond the limit an amount counts by its log.
        if(amount > limit_in_full, limit_in_full * (1 + ln(amount / limit_in_full)), amount) as within_reach,
        case
            -- The first is size. A size of 0 counts as the smallest other, so that the site still has boats.
            when place = 1 then ln(if(within_reach = 0, smallest, within_reach))
            -- This form allows an amount of 0, and is free of the unit.
            else ln(1 + within_reach / usual)
        end as log_amount
    from amounts
    inner join scales using (place)
),

centred as (
    select *, coalesce(log_amount - median(log_amount) over (partition by place), 0) as attraction from logs
)

select site_id, list(attraction order by place) as attractions from centred group by site_id
