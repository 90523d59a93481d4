"""How far one Redis scales: measured costs, a simulation on them, and real runs to check it."""
