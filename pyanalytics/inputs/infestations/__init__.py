"""Read agencies' lists of infested waters, and sightings."""
