"""The theory of generalized cofactors, on truth tables. `cofactor.algebra` has the public names."""
