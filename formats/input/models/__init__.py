"""Models as people write them: named variables, expressions and linear constraints."""
