"""Turn projected coordinates into latitude and longitude."""

import numpy as np
import pyarrow as pa
import pyproj

from pyanalytics.errors import InputError, quoted

# Degrees by which a site may lie outside the area that its projection is meant for. A state's data often
# stretches one UTM zone a little; swapped or wrongly scaled coordinates land much further off.
LEEWAY = 10


def with_latitudes(sites: pa.Table, crs: str, file: str) -> pa.Table:
    """Fill in the latitudes and longitudes that are missing, from `x` and `y`."""
    try:
        system = pyproj.CRS.from_user_input(crs)
        transformer = pyproj.Transformer.from_crs(system, "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError(f"--crs: {quoted(crs)} is not a known coordinate system, such as EPSG:26915.") from None
    x, y = sites["x"].to_numpy(), sites["y"].to_numpy()
    wanted = ~np.isnan(x + y) & np.isnan(sites["latitude"].to_numpy() + sites["longitude"].to_numpy())
    if np.isnan(x + y).all():
        raise InputError(f"{file}: --crs is for columns x and y, and no site has them. Add them, or drop --crs.")
    longitude, latitude = (np.array(degrees) for degrees in transformer.transform(x.tolist(), y.tolist()))
    _, south, _, north = system.area_of_use.bounds if system.area_of_use else (-180, -90, 180, 90)
    plausible = (max(south - LEEWAY, -90) <= latitude) & (latitude <= min(north + LEEWAY, 90))
    if len(astray := np.flatnonzero(wanted & ~plausible)):
        row = int(astray[0])
        raise InputError(
            f"{file}: site {quoted(sites['site_id'][row].as_py())} at x {x[row]:.10g}, y {y[row]:.10g} lies far "
            f"outside {crs} ({len(astray):,} like it). Check --crs, the units, and that x and y are not swapped."
        )
    for name, degrees in (("latitude", latitude), ("longitude", longitude)):
        filled = np.where(wanted, degrees.round(7), sites[name].to_numpy())
        sites = sites.set_column(sites.column_names.index(name), name, pa.array(filled, from_pandas=True))
    return sites
