"""A job's graph at any size: its budget, its tally, its parts on disk, and its segments."""
