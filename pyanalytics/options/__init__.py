"""What a caller passes to a command: options as flags, keys or keywords, data frames, and files to write."""
