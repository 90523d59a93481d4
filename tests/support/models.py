"""Seeded random models of each format, each with a direct evaluation that shares no code."""

import operator
from collections.abc import Callable
from fractions import Fraction
from itertools import product
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
CONNECTIVES = {
    "<=>": operator.eq,
    "=>": lambda a, b: not a or b,
    "|": operator.or_,
    "^": operator.xor,
    "&": operator.and_,
}
TIGHTNESS = {**{name: i for i, name in enumerate(CONNECTIVES)}, "!": 5, "sum": 5, "name": 6}


class Written(NamedTuple):
    content: str | bytes
    names: list[str]
    """In the order of their numbers."""
    holds: Callable[[dict[str, bool]], bool]
    options: dict = {}  # noqa: RUF012

    def solutions(self):
        rows = product((False, True), repeat=len(self.names))
        return {
            tuple(v if value else -v for v, value in enumerate(row, 1))
            for row in rows
            if self.holds(dict(zip(self.names, row, strict=True)))
        }


def expression(rng, names, kinds, size):
    if size <= 1:
        return "name", rng.choice(names)
    kind = rng.choice(kinds)
    if kind == "!":
        return kind, expression(rng, names, kinds, size - 1)
    if kind == "sum":
        scale = rng.choice([1, 1, Fraction(1, 4), 10**20 + 7])
        terms = [
            (
                scale * rng.choice([1, 1, rng.randint(-9, 9), rng.randint(1, 999)]),
                expression(rng, names, kinds, rng.choice([1, 1, 1, size // 2])),
            )
            for _ in range(rng.randint(1, 7))
        ]
        bound = sum(weight for weight, _ in terms if rng.random() < 0.5) + rng.choice([0, 0, 1])
        return kind, terms, rng.choice(list(RELATIONS)), bound
    left = rng.randint(1, size - 1)
    return kind, expression(rng, names, kinds, left), expression(rng, names, kinds, size - left)


def value(tree, row):
    match tree:
        case "name", name:
            return row[name]
        case "!", operand:
            return not value(operand, row)
        case "sum", terms, relation, bound:
            return RELATIONS[relation](sum(w * value(x, row) for w, x in terms), bound)
    return CONNECTIVES[tree[0]](value(tree[1], row), value(tree[2], row))


def spelled(tree, rng, name=str, implies_from_left=False, least=0):
    """With few more brackets than the precedence needs."""

    def part(operand, least):
        return spelled(operand, rng, name, implies_from_left, least)

    def number(x):
        return str(int(x)) if x == int(x) else str(float(x))

    kind, tightness = tree[0], TIGHTNESS[tree[0]]
    if kind == "name":
        text = name(tree[1])
    elif kind == "!":
        text = "!" + part(tree[1], 6 if tree[1][0] == "sum" else 5)
    elif kind == "sum":
        text = " + ".join(f"{number(w)}*{part(x, 6)}" for w, x in tree[1])
        text = f"{text.replace('+ -', '- ')} {tree[2]} {number(tree[3])}"
    else:
        from_right = kind == "=>" and not implies_from_left
        left, right = tightness + from_right, tightness + (kind == "=>" and not from_right)
        text = f"{part(tree[1], left)} {kind} {part(tree[2], right)}"
    return f"({text})" if tightness < least or rng.random() < 0.1 else text


def in_quotes(name):
    return name if name.isidentifier() else f'"{name}"'


def where(rng):
    names = ["a", "b2", "City frame", "Öl", "x_1", "or-else", "z"][: rng.randint(1, 7)]
    kinds = [*CONNECTIVES, "!", "sum"]
    trees = [expression(rng, names, kinds, rng.randint(1, 9)) for _ in range(rng.randint(1, 2))]
    texts = [spelled(tree, rng, in_quotes) for tree in trees]
    content = f"p cnf {len(names)} 0\n" + "".join(f"c {v} {x}\n" for v, x in enumerate(names, 1))
    return Written(content, names, lambda row: all(value(t, row) for t in trees), {"where": texts})


def _feature_tree(rng, words, most_groups):
    """A feature is its name and its groups, and a group its word and its features."""
    names, left = [], rng.randint(0, 7)

    def feature():
        nonlocal left
        name = rng.choice(["F{}", "Größe{}", "a <b> & {}", "x//{}"]).format(len(names))
        names.append(name)
        groups = []
        while left and len(groups) < most_groups and rng.random() < 0.4 + (len(names) == 1):
            size = rng.randint(1, min(left, 5))
            left -= size
            groups.append((rng.choice(words), [feature() for _ in range(size)]))
        return name, groups

    return feature(), names


def _is_configured(feature, row):
    name, groups = feature
    for word, members in groups:
        chosen, size = sum(row[member] for member, _ in members), len(members)
        named = {"mandatory": [size], "optional": range(9), "or": range(1, 9), "alternative": [1]}
        ends = word.strip("[]").replace("*", "9").split("..")
        allowed = named.get(word) or range(int(ends[0]), int(ends[-1]) + 1)
        if chosen not in (allowed if row[name] else [0]):
            return False
        if not all(_is_configured(member, row) for member in members):
            return False
    return True


def uvl(rng):
    words = ["mandatory", "optional", "or", "alternative", "[2]", "[2..3]", "[0..2]", "[2..*]"]
    root, names = _feature_tree(rng, [*words, "optional"], 3)
    prices = {name: rng.randint(-20, 99) for name in names if name == root[0] or rng.random() < 0.6}
    step, lines = rng.choice(["\t", "  ", "    "]), ["features"]

    def write(feature, depth):
        name, groups = feature
        attributes = f" {{price {prices[name]}, doc 'a }} b'}}" if name in prices else ""
        lines.append(step * depth + in_quotes(name) + attributes)
        for word, members in groups:
            lines.append(step * (depth + 1) + word + rng.choice(["", " // why", " /* a\nb */"]))
            for member in members:
                write(member, depth + 2)

    write(root, 1)
    kinds = ["&", "|", "|", "=>", "<=>", "!"]
    trees = [expression(rng, names, kinds, rng.randint(2, 6)) for _ in range(rng.randint(0, 2))]
    budget = rng.choice([10**6, rng.randint(50, 250)])
    lines += ["", "constraints", f"{step}sum(price) <= {budget}"]
    lines += [step + spelled(tree, rng, in_quotes, implies_from_left=True) for tree in trees]

    def holds(row):
        is_cheap = sum(price for name, price in prices.items() if row[name]) <= budget
        is_valid = row[root[0]] and _is_configured(root, row)
        return is_cheap and is_valid and all(value(tree, row) for tree in trees)

    return Written("\n".join(lines), names, holds)


def xml(rng):
    root, names = _feature_tree(rng, ["mandatory", "optional", "optional", "or", "alternative"], 1)

    def element(feature, is_mandatory):
        name, groups = feature
        word, members = groups[0] if groups else ("feature", [])
        tag = {"mandatory": "and", "optional": "and", "alternative": "alt"}.get(word, word)
        mark = word == "mandatory" or (tag != "and" and rng.random() < 0.5)
        inside = "".join(element(member, mark) for member in members)
        attributes = f"name={quoteattr(name)}" + ' mandatory="true"' * is_mandatory
        return f"<{tag} {attributes}><description>a <b/></description>\n{inside}</{tag}>\n"

    def rule(tree):
        if tree[0] == "name":
            return f"<var>{escape(tree[1])}</var>"
        tag = {"!": "not", "&": "conj", "|": "disj", "=>": "imp", "<=>": "eq"}[tree[0]]
        return f"<{tag}>{''.join(map(rule, tree[1:]))}</{tag}>"

    kinds = ["&", "|", "|", "=>", "<=>", "!"]
    trees = [expression(rng, names, kinds, rng.randint(2, 6)) for _ in range(rng.randint(0, 2))]
    rules = "".join(f"<rule>{rule(tree)}</rule>\n" for tree in trees)
    content = f"<featureModel>\n<struct>{element(root, True)}</struct>\n"
    content += f"<constraints>{rules}</constraints></featureModel>"

    def holds(row):
        return row[root[0]] and _is_configured(root, row) and all(value(t, row) for t in trees)

    return Written(content, names, holds)


def bnet(rng):
    nodes = [f"g{i}" for i in range(rng.randint(1, 6))]
    kinds = ["&", "|", "!"]
    rules = {n: expression(rng, [*nodes, "Input"], kinds, rng.randint(1, 12)) for n in nodes}
    content = "targets, factors\n" * rng.randint(0, 1)
    content += "".join(f"{node}, {spelled(tree, rng)}\n" for node, tree in rules.items())
    names = nodes + ["Input"] * ("Input" in content)
    return Written(content, names, lambda row: all(row[n] == value(rules[n], row) for n in nodes))


def opb(rng):
    names = [f"x{i}" for i in range(1, rng.randint(2, 9))]
    trees = [expression(rng, names, ["sum"], 2) for _ in range(rng.randint(1, 2))]
    lines, checks = [f"* #variable= {len(names)} #constraint= {len(trees)}"], []
    for _, terms, _, bound in trees:
        relation = rng.choice([">=", ">=", "<=", "=="])
        terms = [(int(4 * w), rng.choice([x, ("!", x)])) for w, x in terms]
        checks.append(("sum", terms, relation, int(4 * bound)))
        words = [f"{w:+} {x[1] if x[0] == 'name' else '~' + x[1][1]}" for w, x in terms]
        lines.append(f"{' '.join(words)} {relation.replace('==', '=')} {int(4 * bound)} ;")
    return Written("\n".join(lines), names, lambda row: all(value(t, row) for t in checks))


def cnf_plus(rng):
    names = [str(v) for v in range(1, rng.randint(2, 9))]
    lines, checks = [], []
    for _ in range(rng.randint(1, 2)):
        is_weighted, relation = rng.random() < 0.7, rng.choice(["<=", ">=", "=="])
        terms = [
            (rng.randint(-30, 99) if is_weighted else 1, rng.choice(["", "-"]), rng.choice(names))
            for _ in range(rng.randint(1, 9))
        ]
        bound = sum(weight for weight, _, _ in terms if rng.random() < 0.5)
        words = [f"{w}*" * is_weighted + sign + x for w, sign, x in terms]
        lines.append(f"{'w ' * is_weighted}{' '.join(words)} {relation.replace('==', '=')} {bound}")
        trees = [(w, ("!", ("name", x)) if sign else ("name", x)) for w, sign, x in terms]
        checks.append(("sum", trees, relation, bound))
    content = "\n".join([f"p cnf+ {len(names)} {len(lines)}", *lines])
    return Written(content, names, lambda row: all(value(t, row) for t in checks))


def _circuit(content, names, outputs, states, evaluate, rng):
    """`evaluate` gives the value of each output and next state."""
    if rng.random() < 0.5:
        return Written(content, names, lambda row: all(evaluate(row)[: len(outputs)]))
    ports = [*outputs, *(f"{name}_next" for name in states)]

    def holds(row):
        return [row[port] for port in ports] == evaluate(row)

    return Written(content, names + ports, holds, {"free_outputs": True})


def bench(rng):
    functions = {
        "AND": all,
        "OR": any,
        "XOR": lambda x: sum(x) % 2 == 1,
        "NAND": lambda x: not all(x),
        "nor": lambda x: not any(x),
        "XNOR": lambda x: sum(x) % 2 == 0,
        "NOT": lambda x: not x[0],
        "BUFF": lambda x: x[0],
    }
    inputs, latches = [f"{i}" + "in" for i in range(rng.randint(1, 5))], ["q"] * rng.randint(0, 1)
    gates = {}
    for i in range(rng.randint(2, 14)):
        kind = rng.choice(list(functions))
        size = 1 if kind in ("NOT", "BUFF") else rng.randint(2, 7)
        gates[f"g[{i}]"] = kind, rng.choices([*inputs, *latches, *gates], k=size)
    outputs, fed = list(gates)[-rng.randint(1, 2) :], rng.choices(list(gates), k=len(latches))
    lines = [f"{wire} = {kind}({', '.join(below)})" for wire, (kind, below) in gates.items()]
    lines += [f"q = DFF({wire})" for wire in fed]
    rng.shuffle(lines)
    ports = [*(f"INPUT({x})" for x in inputs), *(f"OUTPUT({x})" for x in outputs)]

    def evaluate(row):
        values = {name: row[name] for name in (*inputs, *latches)}
        for wire, (kind, below) in gates.items():
            values[wire] = functions[kind]([values[x] for x in below])
        return [values[wire] for wire in (*outputs, *fed)]

    return _circuit("\n".join([*ports, *lines]), inputs + latches, outputs, latches, evaluate, rng)


def aiger(rng):
    inputs, latches, size = rng.randint(1, 5), rng.randint(0, 1), rng.randint(0, 80)
    first, highest = 2 * (inputs + latches + 1), inputs + latches + size
    wires = range(first, first + 2 * size, 2)
    gates = [(w, *sorted(rng.choices(range(w), k=2), reverse=True)) for w in wires]
    ends = [rng.randint(highest, 2 * highest + 1) for _ in range(rng.randint(1, 2) + latches)]
    outputs, fed = ends[: len(ends) - latches], ends[len(ends) - latches :]
    counts = f"{highest} {inputs} {latches} {len(outputs)} {size}"
    if rng.random() < 0.5:
        lines = [f"aag {counts}", *range(2, 2 * inputs + 1, 2), *(f"{first - 2} {x}" for x in fed)]
        shuffled = rng.choice([gates, rng.sample(gates, size)])
        lines += [*outputs, *(" ".join(map(str, gate)) for gate in shuffled)]
        content = "".join(f"{line}\n" for line in lines).encode()
    else:
        content = "".join(f"{line}\n" for line in [f"aig {counts}", *fed, *outputs]).encode()
        for step in (step for wire, a, b in gates for step in (wire - a, a - b)):
            content += bytes([step] if step < 128 else [step % 128 + 128, step // 128])
    names = ["first in", *(f"i{i}" for i in range(1, inputs)), *["l0"] * latches]

    def evaluate(row):
        values = [False, *(row[name] for name in names)]
        for _, a, b in gates:
            values.append(values[a // 2] != a % 2 and values[b // 2] != b % 2)
        return [values[wire // 2] != wire % 2 for wire in ends]

    content += b"i0 first in\nc\nany \x00 text"
    ports = [f"o{i}" for i in range(len(outputs))]
    return _circuit(content, names, ports, ["l0"] * latches, evaluate, rng)


def nnf(rng):
    """In c2d's format. Most are d-DNNFs, and the rest must be searched."""
    names, lines, is_sloppy = list(range(1, rng.randint(2, 8))), [], rng.random() < 0.3

    def add(kind, *children):
        lines.append(" ".join(map(str, [kind, len(children), *(place for place, _ in children)])))
        join = all if kind == "A" else any
        return len(lines) - 1, lambda row: join(holds(row) for _, holds in children)

    def literal(x):
        lines.append(f"L {x}")
        return len(lines) - 1, lambda row: row[abs(x)] == (x > 0)

    def node(free):
        free = rng.sample(free, rng.randint(max(0, len(free) - 1), len(free)))
        if not free:
            return add(rng.choice(["A", "A", "A", "O 0"]))
        if len(free) > 1 and rng.random() < 0.3:
            return add("A", node(free[::2]), node(free[1::2] + free[:1] * is_sloppy))
        signs = rng.choices([1, -1], k=2) if is_sloppy else [1, -1]
        return add("O 0", *(add("A", literal(s * free[0]), node(free[1:])) for s in signs))

    _, holds = node(names)
    return Written("\n".join([f"nnf {len(lines)} 0 {len(names)}", *lines]), names, holds)


WRITERS = [where, uvl, xml, bnet, opb, cnf_plus, bench, aiger, nnf]
