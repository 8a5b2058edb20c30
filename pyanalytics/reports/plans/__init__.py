"""A plan as people read it, and as the files that they hand on."""
