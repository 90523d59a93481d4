"""Reads linear pseudo-Boolean constraints in the OPB format of the PB competitions."""

import re
import warnings

from cofactor.common.errors import InputError, InputWarning
from cofactor.common.formula import Formula
from cofactor.formats.input.limits import MAX_VARIABLES
from cofactor.formats.input.problem import Problem
from cofactor.formats.input.source import Text

from .encoder import formula_of
from .expressions import number
from .lines import error_at, quoted, whole
from .model import Model, Number

_NUMBER = r"[-+]?\s*+[0-9]++(?:\.[0-9]++)?"
_TERM = re.compile(rf"\s*+({_NUMBER})\s*+(?:\*\s*+)?(~?)x([0-9]{{1,18}})\b")
_BOUND = re.compile(rf"\s*+(>=|<=|==?|>|<)\s*+({_NUMBER})\s*+")


def recognises(head: bytes) -> bool:
    start = rb"min:|max:|soft:|[-+]?\s*+[0-9.]++\s*+\*?\s*+~?x[0-9]"
    return bool(re.match(rb"\s*+\*\s*#variable=|(?:\s*+\*[^\n\r]*+)*+\s*+(?:%s)" % start, head))


def read(text: Text, problem: Problem) -> Formula:
    return formula_of(parse(text, problem), text.deadline)


def parse(text: Text, problem: Problem) -> Model:
    content = whole(text)
    header = re.match(r"\s*\*\s*#variable=\s*(\d{1,18})\s+#constraint=\s*(\d{1,18})", content)
    model, line, highest = Model(), 1, 0
    *statements, rest = re.sub(r"(?m)^[ \t]*+\*.*", "", content).split(";")
    for statement in (*statements, rest):
        text.deadline.check()
        body = statement.lstrip()
        line += statement.count("\n", 0, len(statement) - len(body))
        try:
            if statement is rest and body:
                raise InputError(f"{quoted(body.strip())} does not end in ';' (cut off?)")
            highest = max(highest, _add(model, body, text.name, line) if body else 0)
            if max(highest, int(header[1]) if header else 0) > MAX_VARIABLES:
                raise InputError(f"the variables are over the limit of {MAX_VARIABLES:,}")
        except InputError as error:
            raise error_at(text.name, line, error) from None
        line += body.count("\n")
    if not header and not model.constraints and model.objective is None:
        raise error_at(text.name, 1, "holds no constraint, such as '+3 x1 +2 ~x2 >= 2 ;'")
    variables, declared = (int(header[1]), int(header[2])) if header else (highest, 0)
    if highest > variables:
        _doubt(text, problem, f"x{highest} is above the {variables} variables of the header")
    if (found := len(model.constraints)) < declared:
        _doubt(text, problem, f"there are {found} of {declared} declared constraints (cut off?)")
    model.variables = max(variables, highest)
    model.names = {v: f"x{v}" for v in range(1, model.variables + 1)}
    return model


def _add(model: Model, statement: str, file: str, line: int) -> int:
    """Returns its highest variable."""
    if statement.startswith(("soft:", "[")):
        raise InputError("soft constraints (WBO) are not read: keep the hard ones")
    is_objective = statement.startswith(("min:", "max:"))
    terms: list[tuple[Number, int]] = []
    at = 4 * is_objective
    while match := _TERM.match(statement, at):
        if not 0 < (variable := int(match[3])) <= MAX_VARIABLES:
            raise InputError(f"x{variable} is not from x1 to the limit of x{MAX_VARIABLES}")
        terms.append((_number(match[1]), -variable if match[2] else variable))
        at = match.end()
    rest = statement[at:].strip()
    if terms and re.match(r"\*?\s*~?x[0-9]", rest):
        raise InputError("a product of variables is not linear, and is not read")
    if is_objective and not rest:
        if model.objective is not None:
            raise InputError("this is a second objective: keep one")
        total = model.objective = dict[int, Number]()
        for weight, x in terms:
            total[x] = total.get(x, 0) + (weight if statement.startswith("min") else -weight)
    elif not is_objective and (bound := _BOUND.fullmatch(rest)):
        literal = model.compared(terms, "==" if bound[1] == "=" else bound[1], _number(bound[2]))
        model.require((literal,), file, line, " ".join(statement.split()))
    else:
        found = quoted(rest) if rest else "';'"
        raise InputError(f"expected a term such as '+3 x1', or a bound such as '>= 2', not {found}")
    return max((abs(x) for _, x in terms), default=0)


def _number(word: str) -> Number:
    return number("".join(word.split())) or 0


def _doubt(text: Text, problem: Problem, cause: str) -> None:
    if not problem.get("lenient"):
        raise error_at(text.name, 1, f"{cause}. Correct the file, or use --lenient")
    warnings.warn(f"{text.name}:1: {cause}; read as it is.", InputWarning, stacklevel=2)
