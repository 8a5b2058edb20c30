"""The best stations, with proof. Pure functions on arrays."""
