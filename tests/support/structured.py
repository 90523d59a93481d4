"""Random formulas with the structure that the kernel's techniques feed on."""

from itertools import combinations, product

from .oracle import formula_of


class _Sketch:
    """Adds constraints that a planted assignment mostly satisfies, so few formulas are empty."""

    def __init__(self, rng, inputs):
        self.rng = rng
        self.values = [None, *(rng.random() < 0.5 for _ in range(inputs))]
        self.clauses = []
        self.reach = rng.choice([7, 14, 100, 100])  # a short reach makes a formula fall apart

    def holds(self, literal):
        return self.values[abs(literal)] == (literal > 0)

    def literals(self, count):
        last = len(self.values) - 1
        span = min(last, max(self.reach, count))
        start = self.rng.randint(1, last - span + 1)
        chosen = self.rng.sample(range(start, start + span), min(count, span))
        return [v * self.rng.choice([1, -1]) for v in chosen]

    def true_literals(self, count):
        return [x if self.holds(x) else -x for x in self.literals(count)]

    def output(self, value):
        self.values.append(value)
        return len(self.values) - 1

    def conjunction(self):
        inputs = self.literals(self.rng.randint(1, 4))
        out = self.output(all(map(self.holds, inputs)))
        self.clauses += [[-out, x] for x in inputs] + [[out, *(-x for x in inputs)]]

    def multiplexer(self):
        select, high, low = self.literals(3)
        out = self.output(self.holds(high if self.holds(select) else low))
        for guard, x in ((-select, high), (select, low)):
            self.clauses += [[guard, -x, out], [guard, x, -out]]

    def exclusive_or(self):
        inputs = self.literals(2)
        self.parity([*inputs, self.output(self.rng.random() < 0.5)])

    def parity(self, literals=None):
        literals = literals or self.literals(self.rng.randint(2, 4))
        planted = sum(map(self.holds, literals)) % 2
        for signs in product([1, -1], repeat=len(literals)):
            if signs.count(-1) % 2 != planted:
                self.clauses.append([s * x for s, x in zip(signs, literals, strict=True)])

    def at_most_one(self):
        first, *others = self.true_literals(self.rng.randint(3, 6))
        group = [first, *(-x for x in others)]
        self.clauses += [[-a, -b] for a, b in combinations(group, 2)]
        if self.rng.random() < 0.7:
            self.clauses.append(group)

    def clause(self):
        literals = self.literals(self.rng.choice([2, *[3] * 15, 4, 4, 5, 9]))
        if any(map(self.holds, literals)) or self.rng.random() < 0.02:
            self.clauses.append(literals)


def structured_formula(rng):
    """Up to 75 variables, and seldom more than a few thousand solutions."""
    inputs = rng.randint(6, 50)
    sketch = _Sketch(rng, inputs)
    for _ in range(rng.choice([0, 4, 24])):
        rng.choice([sketch.conjunction, sketch.multiplexer, sketch.exclusive_or])()
    # Each is repeated about as often as it takes to halve the number of solutions.
    kinds = [(sketch.parity, 1), (sketch.at_most_one, 0.5), (sketch.clause, 6)]
    kinds = rng.sample(kinds, rng.randint(1, 3)) + kinds[2:] * rng.choice([0, 3])
    for _ in range(max(1, inputs - rng.randint(4, 14))):
        add, times = rng.choice(kinds)
        for _ in range(int(times + rng.random())):
            add()

    variables = len(sketch.values) - 1 + rng.choice([0, 0, 1])
    everything = range(1, variables + 1)
    projection = rng.choice(
        [None, None, range(1, inputs + 1), rng.sample(everything, rng.randint(0, variables))]
    )
    return formula_of(variables, sketch.clauses, projection)


def choice_formula(rng):
    """Tables whose cells exclude each other, as in a puzzle, with signs flipped at random."""
    rows, columns = rng.randint(3, 6), rng.randint(3, 6)
    tables = rng.choice([1, 1, 2])
    variables = tables * rows * columns
    signs = rng.choice([[1], [1, -1]])
    cells = [v * rng.choice(signs) for v in rng.sample(range(1, variables + 1), variables)]
    clauses = []
    for start in range(0, variables, rows * columns):
        own = cells[start : start + rows * columns]
        by_row = [own[i * columns : (i + 1) * columns] for i in range(rows)]
        by_column = [own[j::columns] for j in range(columns)]
        clauses += by_row[rng.random() < 0.2 :]
        for group in rng.choice([by_row, by_column, by_column, by_row + by_column]):
            clauses += [[-a, -b] for a, b in combinations(group, 2)]
    for _ in range(rng.choice([0, 0, variables, 3 * variables])):
        a, b = rng.sample(cells, 2)
        clauses.append([-a, b if rng.random() < 0.03 else -b])
    for _ in range(rng.choice([0, 0, variables // 2])):
        clauses.append([x * rng.choice([1, -1, -1]) for x in rng.sample(cells, 3)])
    shown = rng.sample(range(1, variables + 1), rng.randint(0, variables))
    return formula_of(variables, clauses, rng.choice([None, None, shown]))
