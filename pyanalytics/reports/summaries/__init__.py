"""What a refresh says when it ends, read from the warehouse as sentences and small tables."""
