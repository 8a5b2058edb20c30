-- Internal. One row per species to forecast and site: what the list and the options say of it, its number and position.
-- key: species, site_id
with numbered as (
    select
        *,
        -- Numbered by id, so that the order of a file's rows changes nothing.
        row_number() over (order by site_id)::integer - 1 as site_number,
        count(latitude + longitude) over () >= count(x + y) over () as in_degrees
    from sites
)

select
    input_forecast.*,
    numbered.site_number,
    -- Without degrees, x and y are taken for metres.
    coalesce(
        case
            when in_degrees then on_the_globe(latitude, longitude)
            when x + y is not null then [x / 1000, y / 1000, 0]
        end,
        ['nan', 'nan', 'nan']::double[]
    ) as point_km
from input_forecast
inner join numbered using (site_id)
