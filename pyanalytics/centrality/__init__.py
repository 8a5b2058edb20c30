"""Network scores and the rankings they give. Pure functions on arrays."""
