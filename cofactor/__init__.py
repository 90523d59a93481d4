"""Find, count and sample all solutions of a CNF formula."""
