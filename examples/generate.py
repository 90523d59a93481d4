"""Writes the CNF files in this folder: python examples/generate.py"""

from itertools import combinations, product
from pathlib import Path


def dimacs(title, names, clauses):
    lines = [f"c {line}" for line in title.splitlines()]
    lines += [f"c {variable} {name}" for variable, name in enumerate(names, 1)]
    lines.append(f"p cnf {len(names)} {len(clauses)}")
    lines += [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return "\n".join(lines) + "\n"


def at_most_one(variables):
    return [[-a, -b] for a, b in combinations(variables, 2)]


def paper_example_2():
    x, y, z, w = 1, 2, 3, 4
    clauses = [[-x, y, w], [-y, z, -w], [x, z, -w], [x, -z, -w]]
    title = "Example 2 of Desai and Sule: (x'+y+w)(y'+z+w')(x+z+w')(x+z'+w')"
    return dimacs(title, "xyzw", clauses)


def queens(n):
    squares = {square: v for v, square in enumerate(product(range(n), repeat=2), 1)}
    clauses = [[squares[rank, file] for file in range(n)] for rank in range(n)]
    for (rank, file), (other_rank, other_file) in combinations(squares, 2):
        up, across = abs(rank - other_rank), abs(file - other_file)
        if up == 0 or across == 0 or up == across:
            clauses.append([-squares[rank, file], -squares[other_rank, other_file]])
    names = [f"{chr(ord('a') + file)}{rank + 1}" for rank, file in squares]
    title = f"Place {n} queens so that none attacks another. A variable is a square with a queen."
    return dimacs(title, names, clauses)


def bicycle():
    choices = [
        ["City frame", "Road frame", "Mountain frame"],
        ["Hub gears", "Derailleur"],
        ["Rim brakes", "Disc brakes"],
    ]
    extras = ["Motor", "Battery", "Lights", "Dynamo", "Rack", "Child seat", "Suspension", "Tow bar"]
    # Each option on the left needs one of those on its right. No frame can take the tow bar.
    needs = [
        ("Road frame", ["Derailleur"]),
        ("Mountain frame", ["Disc brakes"]),
        ("Motor", ["Battery"]),
        ("Motor", ["Disc brakes"]),
        ("Battery", ["Motor"]),
        ("Lights", ["Battery", "Dynamo"]),
        ("Dynamo", ["Lights"]),
        ("Rack", ["City frame"]),
        ("Child seat", ["Rack"]),
        ("Suspension", ["Mountain frame"]),
        ("Tow bar", ["Rack"]),
        ("Tow bar", ["Suspension"]),
    ]
    names = ["Bicycle", *(name for choice in choices for name in choice), *extras]
    number = {name: variable for variable, name in enumerate(names, 1)}
    clauses = [[number["Bicycle"]]]
    for choice in choices:
        variables = [number[name] for name in choice]
        clauses += [variables, *at_most_one(variables)]
    clauses += [[-number[option], *(number[name] for name in any_of)] for option, any_of in needs]
    clauses += at_most_one([number["Battery"], number["Dynamo"]])
    return dimacs("The bicycles that a shop can build. A variable is an option.", names, clauses)


EXAMPLES = {
    "paper-example-2.cnf": paper_example_2(),
    "queens-8.cnf": queens(8),
    "bicycle.cnf": bicycle(),
}

if __name__ == "__main__":
    for name, text in EXAMPLES.items():
        Path(__file__).with_name(name).write_text(text)
