"""Read the sites, and find the site that another file means by an id or a name."""
