-- Internal. One row per site if the network is estimated: the logs of its size and other attractions.
-- Each is centred on its median, which a blank is given too.
with amounts as (
    select site_id, generate_subscripts(amounts, 1) as place, unnest(amounts) as amount from input_estimate_sites
),

logs as (
    select
        site_id,
        place,
        case
            -- The first is size. A size of 0 counts as the smallest other, so that the site still has boats.
            when place = 1 then ln(if(amount = 0, min(nullif(amount, 0)) over attraction, amount))
            -- This form allows an amount of 0, and is free of the unit.
            else ln(1 + amount / median(nullif(amount, 0)) over attraction)
        end as log_amount
    from amounts
    window attraction as (partition by place)
),

centred as (
    select *, coalesce(log_amount - median(log_amount) over (partition by place), 0) as attraction from logs
)

select site_id, list(attraction order by place) as attractions from centred group by site_id
