"""Between a formula's fractions and the kernel's integers, and from there to rounded digits."""
