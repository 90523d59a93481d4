"""What is asked of a formula with no job: covers, explanations and checks."""
