"""Find models, order them, run them, audit and publish. Nothing here knows about lakes."""
