"""The C++ kernel: `dimacs` scans, `search` decomposes, `graph` patches. Sources are in src/."""
