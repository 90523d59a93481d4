"""Puts fragments together into a count or a graph, and asks the graph questions."""
