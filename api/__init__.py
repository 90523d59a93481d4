"""From a question to its answer: what the Python interface and the commands both call."""
