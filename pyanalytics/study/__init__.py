"""The study as a whole: its settings, its inputs, and the commands that check and build it."""
