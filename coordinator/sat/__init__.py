"""What a SAT solver finds one solution at a time, with no graph: covers and extensions."""
