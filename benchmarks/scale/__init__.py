"""How far a cluster scales: a load test, the search that workers repeat, and a simulation."""
