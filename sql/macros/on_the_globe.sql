-- Internal. A point in space, in kilometres. Within 3,000 km, the line between two is within 1% of the way round.
create macro on_the_globe(latitude, longitude) as case when latitude + longitude is not null then [
    6371 * cos(radians(latitude)) * cos(radians(longitude)),
    6371 * cos(radians(latitude)) * sin(radians(longitude)),
    6371 * sin(radians(latitude))
] end
