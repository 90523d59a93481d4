"""What all parts share: formulas, DIMACS, the algebra, records and the Redis store."""
