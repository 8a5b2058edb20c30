"""Statistics of the results. Pure functions on arrays."""
