-- One row per region: the outlines of its sites as one GeoJSON feature, for each area that holds the region.
-- A region's page draws up to 40,000 points, those of the longest shores first. A page for all draws five times that.
with rings as (
    select
        places.region,
        site_id,
        ring,
        list_transform(
            list_zip(longitudes, latitudes), lambda point: [round(point[1] * scope.stretch, 4), round(point[2], 4)]
        ) as points,
        (list_max(longitudes) - list_min(longitudes)) * (list_max(latitudes) - list_min(latitudes)) as extent,
        scope.region is null and not scope.by_region as is_shared
    from site_outlines
    inner join places using (site_id)
    cross join scope
    qualify
        sum(len(points)) over (partition by places.region order by extent desc, site_id, ring) <= 40000
        and (not is_shared or sum(len(points)) over (order by extent desc, site_id, ring) <= 200000)
),

areas as (
    select region, list_sort(list(distinct area)) as area from area_regions group by region
)

select
    'Feature' as type,
    'region:' || region as part,
    any_value(area) as area,
    {'type': 'Polygon', 'coordinates': list(points order by site_id, ring)} as geometry
from rings
inner join areas using (region)
group by region
order by region
