"""The words for each fault of the tokenizer: the cause, and the way out."""

import re

from cofactor.common.text import printable
from cofactor.formats.input.limits import MAX_VARIABLES, MAX_WEIGHT_LENGTH, TOO_MANY_CONSTRAINED

HEADER = "'p cnf VARIABLES CLAUSES'"

_WCNF = "WCNF (MaxSAT)", "Keep the hard clauses, without weights, under a 'p cnf' header."
_ICNF = "iCNF (incremental CNF)", "Use a 'p cnf' header, and give a cube with --assume."
_GCNF = "GCNF (grouped CNF)", "Remove the groups, and use a 'p cnf' header."
_CONVERT = "Convert it to DIMACS CNF first."

_BY_HEADER = {
    "wcnf": _WCNF,
    "inccnf": _ICNF,
    "icnf": _ICNF,
    "gcnf": _GCNF,
    "xnf": ("XNF", "If it has only clauses and lines such as 'x1 -2 0', write 'p cnf'."),
    "dnf": ("DNF", _CONVERT),
    "sat": ("the DIMACS format for general formulas", _CONVERT),
    "edge": ("a DIMACS graph", "Encode the question about it as CNF first."),
}
_BY_TOKEN = {
    r"h": _WCNF,
    r"g": ("a guarded constraint of KNF", "Encode it as clauses first."),
    r"[<>]|!=": ("a comparison", "Only '<= BOUND', '>= BOUND' and '= BOUND' are read."),
    r"[aed]": (
        "QDIMACS (quantifiers), or an iCNF assumption",
        "To hide existential variables, list the others in 'c p show' or --project.",
    ),
    r"\{\d+\}": _GCNF,
    r"\((set-|declare-|assert).*": ("SMT-LIB", _CONVERT),
    r"<[?!a-zA-Z].*": ("XML or HTML", "Of XML, only FeatureIDE's is read."),
    r"[sv]": ("a solver's output", "Give the formula instead."),
}


def describe(kind: str, token: bytes, *, declared_variables: int) -> str:
    text = token.decode(errors="replace")
    found = _quoted(text)
    match kind:
        case "token":
            return _stray_token(text)
        case "format" if text.lower() in _BY_HEADER:
            return _foreign(*_BY_HEADER[text.lower()])
        case "format" | "header":
            return f"expected the header {HEADER}, but found {found}. Correct the header."
        case "no header":
            return (
                f"expected the header {HEADER} before the first clause. Add it, or use --lenient "
                "if this is plain CNF. WCNF, whose lines begin with a weight, is not read."
            )
        case "late header":
            return (
                "a header stands after a different header or a clause (two files in one?). "
                "Keep one header, at the top."
            )
        case "above header":
            return (
                f"variable {text} is above the {declared_variables} that the header declares. "
                "Correct the header, or use --lenient."
            )
        case "limit":
            return (
                f"{text} is over the limit of {MAX_VARIABLES:,} variables. "
                "Number the variables from 1 without gaps, or simplify the formula."
            )
        case "shown":
            return (
                f"expected a variable's number in the projection, but found {found}. "
                "Write it as in 'c p show 1 2 3 0'."
            )
        case "distribution":
            return (
                "'c p distribution', as in Schlandals, gives the clauses another meaning, and is "
                "not read. Use --ignore-weights to take them as plain CNF."
            )
        case "long weight":
            return f"the weight is over the limit of {MAX_WEIGHT_LENGTH:,} characters: round it."
        case "complex":
            return "complex weights are not read. Use --ignore-weights to drop them."
        case "bound":
            return (
                f"expected a whole number as the bound, but found {found}. "
                "Write it as in 'k 2 1 -2 3 0' or '1 -2 3 <= 2'."
            )
        case "relation":
            return "a bound must follow the literals at once. Write it as in '1 -2 3 <= 2'."
        case "unclosed":
            return "an 'x', 'k', 'w' or 'vp' stands inside a clause. End the one before it with 0."
        case "term":
            return (
                f"expected a term or a bound, but found {found}. Write it as in "
                "'w 3*1 2*-2 <= 4', with whole numbers of up to 18 digits."
            )
        case "constrained":
            return TOO_MANY_CONSTRAINED
        case "ctrl-z":
            return "text follows a Ctrl-Z, which marks the end of a file. Remove one or the other."
    raise AssertionError(f"unknown fault {kind}")


def _stray_token(text: str) -> str:
    for pattern, foreign in _BY_TOKEN.items():
        if re.fullmatch(pattern, text):
            return _foreign(*foreign)
    if re.search("[\0-\x08]", text):
        return "this is binary data, not DIMACS CNF. Check that it is the right file."
    if re.match("#|//|;|%", text):
        way_out = "A comment begins with 'c'."
    elif not text.isascii():
        way_out = "Outside comments, use only ASCII digits, minus signs and blanks."
    else:
        way_out = "A clause is whole numbers with blanks between them, as in '1 -2 0'."
    return f"expected a literal, a comment or the header, but found {_quoted(text)}. {way_out}"


def _foreign(name: str, way_out: str) -> str:
    return f"this is {name}, not plain DIMACS CNF. {way_out}"


def _quoted(text: str) -> str:
    return f"'{printable(text)}'" if text else "the end of the input"
