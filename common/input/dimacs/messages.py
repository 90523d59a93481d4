"""The words for each fault of the tokenizer: the cause, and the way out."""

import re

from cofactor.common.text import printable

HEADER = "'p cnf VARIABLES CLAUSES'"

_WCNF = "WCNF (MaxSAT)", "Keep the hard clauses, without weights, under a 'p cnf' header."
_KNF = "KNF (cardinality constraints)", "Encode the constraints as clauses first."
_CNF_PLUS = "cnf+ (cardinality constraints)", "Encode the constraints as clauses first."
_ICNF = "iCNF (incremental CNF)", "Use a 'p cnf' header, and give a cube with --assume."
_XOR = "an XOR constraint", "Encode it as clauses first."
_PCNF = "pcnf (projected CNF of 2020)", "Write 'p cnf', and 'c p show' in place of 'vp'."
_GCNF = "GCNF (grouped CNF)", "Remove the groups, and use a 'p cnf' header."
_CONVERT = "Convert it to DIMACS CNF first."

_BY_HEADER = {
    "wcnf": _WCNF,
    "knf": _KNF,
    "cnf+": _CNF_PLUS,
    "inccnf": _ICNF,
    "icnf": _ICNF,
    "pcnf": _PCNF,
    "gcnf": _GCNF,
    "xnf": ("XNF (XOR constraints)", "Encode the constraints as clauses first."),
    "dnf": ("DNF", _CONVERT),
    "sat": ("the DIMACS format for general formulas", _CONVERT),
    "edge": ("a DIMACS graph", "Encode the question about it as CNF first."),
}
_BY_TOKEN = {
    r"[xX](-?\d+)?": _XOR,
    r"h": _WCNF,
    r"k": _KNF,
    r"[<>]=": _CNF_PLUS,
    r"[aed]": (
        "QDIMACS (quantifiers), or an iCNF assumption",
        "To hide existential variables, list the others in 'c p show' or --project.",
    ),
    r"vp": _PCNF,
    r"\{\d+\}": _GCNF,
    r"\*|min:": ("OPB (pseudo-Boolean constraints)", _CONVERT),
    r"aag|aig": ("an AIGER circuit", _CONVERT),
    r"nnf|o": ("a compiled NNF", "Give the CNF that it was made from."),
    r"\((set-|declare-|assert).*": ("SMT-LIB", _CONVERT),
    r"<[?!a-zA-Z].*": ("XML or HTML", "Export or download the formula as DIMACS CNF."),
    r"features|namespace": ("a UVL feature model", "Export it as DIMACS CNF first."),
    r"[sv]": ("a solver's output", "Give the formula instead."),
}


def describe(kind: str, token: bytes, *, declared_variables: int, max_variables: int) -> str:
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
                f"{text} is over the limit of {max_variables:,} variables. "
                "Number the variables from 1 without gaps, or simplify the formula."
            )
        case "shown":
            return (
                f"expected a variable's number in the projection, but found {found}. "
                "Write it as in 'c p show 1 2 3 0'."
            )
        case "weights":
            return (
                "this is weighted CNF, and Cofactor counts without weights. "
                "Use --ignore-weights to drop them."
            )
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
