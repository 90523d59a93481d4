"""What is read and written: input/ gives formulas, and output/ spells answers."""
