"""The two engines, and the RQ worker that runs them."""
