"""How large an input may be."""

MAX_VARIABLES = 10_000_000
MAX_BYTES = 1 << 30
"""Of the input once it is unpacked."""
MAX_CONSTRAINED = 2_000_000
"""The literals of all XOR and cardinality constraints, and one more for each constraint."""
MAX_NESTING = 1_000_000
"""Of brackets in an expression, or of elements in XML."""
MAX_MULTIPLIER_DIGITS = 3_100_000
"""More than the count of the most variables has."""
MAX_FRACTION_LENGTH = 200_000
"""Of any other multiplier than a whole number. Reducing it takes quadratic time."""
MAX_WEIGHT_LENGTH = 1000
MAX_WEIGHT_EXPONENT = 10_000
"""Either way from 0. An exact weight takes as many digits."""
MAX_TABLE_BYTES = 64 << 20
"""Of a table of costs or weights."""

TOO_MANY_CONSTRAINED = (
    f"the XOR and cardinality constraints are over the limit of {MAX_CONSTRAINED:,} literals. "
    "Simplify or split the formula first."
)
