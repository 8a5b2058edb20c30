"""Read boats' movements: lists of trips, matrices and boaters' surveys."""
