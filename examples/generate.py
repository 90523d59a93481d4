"""Writes the CNF files in this folder: python -m examples.generate"""

from itertools import product
from pathlib import Path

from benchmarks import families
from benchmarks.families import at_most_one


def dimacs(title, names, clauses):
    lines = [f"c {line}" for line in title.splitlines()]
    lines += [f"c {variable} {name}" for variable, name in enumerate(names, 1)]
    lines.append(f"p cnf {len(names)} {len(clauses)}")
    lines += [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return "\n".join(lines) + "\n"


def paper_example_2():
    x, y, z, w = 1, 2, 3, 4
    clauses = [[-x, y, w], [-y, z, -w], [x, z, -w], [x, -z, -w]]
    title = "Example 2 of Desai and Sule: (x'+y+w)(y'+z+w')(x+z+w')(x+z'+w')"
    return dimacs(title, "xyzw", clauses)


def queens(n):
    names = [f"{chr(ord('a') + file)}{rank + 1}" for rank, file in product(range(n), repeat=2)]
    title = f"Place {n} queens so that none attacks another. A variable is a square with a queen."
    return dimacs(title, names, families.queens(n).clauses)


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


def lawn():
    lines = [
        "c P(Rain) is 0.2, and P(Sprinkler) is 0.1. The negations weigh the rest.",
        "c p weight 1 0.2 0",
        "c p weight 2 0.1 0",
        "c With neither, the lawn is dry.",
        "1 2 -3 0",
        "c Each other entry of Wet's table has a variable, "
        "which is true just where the entry applies.",
    ]
    table = [
        ("rain alone", [1, -2], "0.8", "0.2"),
        ("the sprinkler alone", [-1, 2], "0.9", "0.1"),
        ("both", [1, 2], "0.99", "0.01"),
    ]
    entry = 3
    for cause, parents, wet, dry in table:
        for state, literal, weight in [("Wet", 3, wet), ("Dry", -3, dry)]:
            entry, literals = entry + 1, [*parents, literal]
            lines += [f"c {state} with {cause}", f"c p weight {entry} {weight} 0"]
            lines += [f"c p weight {-entry} 1 0"]
            lines += [f"{entry} {' '.join(str(-x) for x in literals)} 0"]
            lines += [f"{-entry} {x} 0" for x in literals]
    title = "c A Bayesian network: rain and a sprinkler may each wet a lawn."
    header = f"p cnf {entry} {sum(line[0] != 'c' for line in lines)}"
    return "\n".join([title, "c 1 Rain", "c 2 Sprinkler", "c 3 Wet", header, *lines, ""])


EXAMPLES = {
    "paper-example-2.cnf": paper_example_2(),
    "queens-8.cnf": queens(8),
    "bicycle.cnf": bicycle(),
    "lawn.cnf": lawn(),
}

if __name__ == "__main__":
    for name, text in EXAMPLES.items():
        Path(__file__).with_name(name).write_text(text)
