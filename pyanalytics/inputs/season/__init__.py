"""Read what is known of a season's staffing."""
