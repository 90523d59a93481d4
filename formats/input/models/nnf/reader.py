"""From the lines of the two formats to nodes, and from those to a model."""

import re
import warnings
from collections.abc import Iterator
from dataclasses import replace

from cofactor.common.errors import InputWarning
from cofactor.common.formula import Compiled, Formula
from cofactor.formats.input.limits import MAX_VARIABLES
from cofactor.formats.input.literals import whole_number
from cofactor.formats.input.models.circuits import bottom_up
from cofactor.formats.input.models.encoder import formula_of
from cofactor.formats.input.models.lines import error_at, quoted, whole
from cofactor.formats.input.models.model import Model
from cofactor.formats.input.problem import Problem
from cofactor.formats.input.source import Text

from .graph import Node, NotCompiledError, graph_of

_Line = tuple[int, str, list[int]]
"""Its number, its first word unless that is a number, and its numbers."""


def recognises(head: bytes) -> bool:
    return bool(re.match(rb"(?:\s*+c\b[^\n\r]*+)*+\s*+(?:nnf\s+\d|[oatf]\s+\d++\s+0\b)", head))


def read(text: Text, problem: Problem) -> Formula:
    nodes, variables = _nodes(text, problem)
    formula = formula_of(_model(nodes, variables, text), text.deadline)
    try:
        piece = graph_of(nodes, variables, text.deadline)
    except NotCompiledError as error:
        line, cause = error.args
        message = f"{text.name}:{line}: {cause}, so the file is searched like any formula."
        warnings.warn(message, InputWarning, stacklevel=2)
        return formula
    return replace(formula, compiled=Compiled(formula, piece))


def parse(text: Text, problem: Problem) -> Model:
    return _model(*_nodes(text, problem), text)


def _model(nodes: list[Node], variables: int, text: Text) -> Model:
    model, literals = Model(variables), list[int]()
    for is_or, edges, _ in nodes:
        text.deadline.check()
        terms = [term if child is None else (*term, literals[child]) for child, term in edges]
        if is_or:
            literals.append(model.any(map(model.all, terms)))
        else:
            literals.append(model.all(x for term in terms for x in term))
    model.require((literals[-1],), text.name, nodes[-1].line, "the root")
    return model


def _nodes(text: Text, problem: Problem) -> tuple[list[Node], int]:
    """Each after its children, with the root last; and the number of variables."""
    lines = list(_lines(text))
    if not lines:
        raise error_at(text.name, 1, "holds no node: expected 'o 1 0', or the header 'nnf'")
    is_c2d = lines[0][1] == "nnf"
    nodes = _c2d(lines, text.name) if is_c2d else _d4(lines, text.name)
    used = ((abs(x), node.line) for node in nodes for _, term in node.edges for x in term)
    highest, line = max(used, default=(0, 1))
    given = whole_number(problem.get("variables"))
    variables = lines[0][2][2] if is_c2d else highest if given is None else given
    if not highest <= variables <= MAX_VARIABLES:
        cause = f"there cannot be {variables} variables, only from {highest} to {MAX_VARIABLES:,}"
        raise error_at(text.name, line, cause)
    if not is_c2d and given is None:
        message = f"{text.name}: does not say how many variables there are, so {highest} are taken."
        message += " Each one more would double the count: give --variables."
        warnings.warn(message, InputWarning, stacklevel=2)
    return nodes, variables


def _lines(text: Text) -> Iterator[_Line]:
    for number, line in enumerate(whole(text).split("\n"), 1):
        if not (words := line.split()) or words[0] == "c":
            continue
        text.deadline.check()
        kind = words.pop(0) if words[0].isalpha() else ""
        try:
            yield number, kind, list(map(int, words))
        except ValueError:
            raise error_at(text.name, number, f"expected numbers, not {quoted(line)}") from None


def _d4(lines: list[_Line], file: str) -> list[Node]:
    """Nodes are `o|a|t|f ID 0`, and edges `FROM TO LITERALS 0`. Node 1 is the root."""
    nodes: dict[int, Node] = {}
    leaves: set[int] = set()
    for line, kind, numbers in lines:
        if len(numbers) < 2 or numbers[-1] or numbers.count(0) > 1:
            raise error_at(file, line, "expected a node or an edge that ends in its only 0")
        if kind in ("o", "a", "t", "f") and len(numbers) == 2 and numbers[0] not in nodes:
            nodes[numbers[0]] = Node(kind in "of", [], line)
            leaves.update(numbers[:1] if kind in "tf" else ())
        elif kind or len(numbers) < 3:
            raise error_at(file, line, "expected a new node, such as 'o 1 0', or an edge")
    for line, kind, (source, target, *term) in lines:
        if not kind and (source not in nodes or target not in nodes or source in leaves):
            raise error_at(file, line, "an edge goes from an 'o' or an 'a' to a declared node")
        if not kind:
            nodes[source].edges.append((target, tuple(term[:-1])))
    below = {id: [child or 0 for child, _ in node.edges] for id, node in nodes.items()}
    roots = nodes.keys() - {child for children in below.values() for child in children}
    order = bottom_up(below, {id: node.line for id, node in nodes.items()}, file)
    root = 1 if 1 in roots else min(roots)
    if stray := sorted(roots - leaves - {root}):
        raise error_at(file, nodes[stray[0]].line, f"no edge leads to node {stray[0]} (cut off?)")
    if bare := [id for id, children in below.items() if not children and id not in leaves]:
        raise error_at(file, nodes[bare[0]].line, f"node {bare[0]} has no edge (cut off?)")
    place = {id: index for index, id in enumerate(sorted(order, key=root.__eq__))}
    for node in nodes.values():
        node.edges[:] = [(place[child or 0], term) for child, term in node.edges]
    return [nodes[id] for id in place]


def _c2d(lines: list[_Line], file: str) -> list[Node]:
    """Nodes are `L LITERAL`, `A COUNT CHILDREN` and `O VARIABLE COUNT CHILDREN`, counted from 0."""
    (first, _, header), *rest = lines
    if len(header) != 3 or header[0] != len(rest) or not rest:
        cause = f"expected the header 'nnf NODES EDGES VARIABLES', with the {len(rest)} nodes"
        raise error_at(file, first, f"{cause} that follow (cut off?)")
    nodes: list[Node] = []
    for line, kind, numbers in rest:
        if kind == "L" and len(numbers) == 1 and numbers[0]:
            nodes.append(Node(False, [(None, (numbers[0],))], line))
            continue
        count, *children = numbers[kind == "O" :] or [-1]
        if kind not in ("A", "O") or count != len(children):
            raise error_at(file, line, "expected a node such as 'L -3', 'A 2 0 1' or 'O 3 2 4 5'")
        if not all(0 <= child < len(nodes) for child in children):
            raise error_at(file, line, "a child must stand above its node")
        nodes.append(Node(kind == "O", [(child, ()) for child in children], line))
    return nodes
