"""The generalized cofactors of Desai and Sule, on truth tables. docs/algebra.md is the manual.

>>> x, y, z = variables("x y z")
>>> cofactors(x & y | z, x)
[xy + xz, x' + y + z]
"""

from cofactor.common.algebra.clauses import disjoint_chain, partial_assignments, sat_set
from cofactor.common.algebra.cofactors import Cofactors, cofactors
from cofactor.common.algebra.expansion import (
    CoverError,
    Expansion,
    Witness,
    boole_shannon,
    compose,
    consistency,
    expand,
    is_orthonormal,
    orthonormal_expansion,
)
from cofactor.common.algebra.function import MAX_VARIABLES, Function, variables

__all__ = [
    "MAX_VARIABLES",
    "Cofactors",
    "CoverError",
    "Expansion",
    "Function",
    "Witness",
    "boole_shannon",
    "cofactors",
    "compose",
    "consistency",
    "disjoint_chain",
    "expand",
    "is_orthonormal",
    "orthonormal_expansion",
    "partial_assignments",
    "sat_set",
    "variables",
]
