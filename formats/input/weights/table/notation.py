"""The numbers of a column: their decimal mark, their groups of digits, and their unit."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from cofactor.common.errors import InputError
from cofactor.common.text import printable
from cofactor.formats.input.limits import MAX_WEIGHT_LENGTH
from cofactor.formats.input.weights.number import is_real, parse_number

# Any other word beside a number might scale it, as "k" and "ct" do.
_CURRENCY = (
    r"[a-z]{0,2}\$|[€£¥₹₩₽₺₪₴฿₫₱₦円元]|euros?|kr\.?|zł|kč|ft|s?fr\.?|lei|rs\.?"
    r"|eur|usd|gbp|chf|jpy|cny|cad|aud|nzd|sek|nok|dkk|pln|czk|huf|ron|rub|try|inr|krw|brl|mxn|zar"
    r"|hkd|sgd|ils|uah"
)
_MEASURE = r"[mk]?g|lbs?|oz|[mck]?m|m?s|min|h|m?l|k?wh?|[kmg]i?b|pcs"
_SYMBOLS = {"€": "eur", "euro": "eur", "euros": "eur", "£": "gbp", "us$": "usd"}
_CELL = re.compile(
    rf"(?P<sign>[-+]?) ?(?:(?P<before>{_CURRENCY}|%) ?(?P<inner>[-+]?))?"
    r"(?P<body>[.,]?[0-9](?:[-+0-9.,' /e]*[0-9])?[.,]?)(?P<last>-{0,2})"
    rf"(?: ?(?P<after>{_CURRENCY}|{_MEASURE}|%))?"
)
_TYPOGRAPHY = str.maketrans("\u2212\u2013\u2019", "--'")
_GROUPS = (
    r"[1-9][0-9]{{0,2}}(?P<mark>[ '{0}])[0-9]{{3}}(?:(?P=mark)[0-9]{{3}})*"
    r"|[1-9][0-9]?(?:{0}[0-9]{{2}})+{0}[0-9]{{3}}"  # lakhs and crores
)
_GROUPED = {".": re.compile(_GROUPS.format(",")), ",": re.compile(_GROUPS.format(r"\."))}


class Cell(NamedTuple):
    readings: dict[str, str]
    """The number in plain notation, by each decimal mark under which it is one."""
    unit: str

    @property
    def is_ambiguous(self) -> bool:
        return len(set(self.readings.values())) > 1


def is_number(text: str) -> bool:
    return _parsed(text) is not None


class Notation:
    """What all cells of a column tell about each one."""

    def __init__(self, texts: Iterable[str], noun: str, *, between_commas: bool) -> None:
        self._noun, self._between_commas = noun, between_commas
        self._marks: set[str] = set()
        """Those that some cell can only have as its decimal mark."""
        self._doubtful: set[str] = set()
        """Those in the cells that have two readings."""
        self._units: dict[str, None] = {}
        self._cells = {text: _parsed(text) for text in texts}
        for cell in filter(None, self._cells.values()):
            self._units[cell.unit] = None
            if len(cell.readings) == 1:
                self._marks |= cell.readings.keys()
            elif cell.is_ambiguous:
                self._doubtful.add(_mark_in(cell))

    @property
    def has_percent_signs(self) -> bool:
        return "%" in self._units

    def value(self, text: str) -> Fraction:
        if not text:
            raise InputError(f"the {self._noun} is missing: give one, or drop the line")
        if not (cell := self._cells[text]):
            return parse_number(text, self._noun)  # It has the words for what is wrong.
        value = parse_number(self._reading(cell, printable(text)), self._noun)
        self._check_unit(cell.unit, value, printable(text))
        return value / 100 if cell.unit == "%" else value

    def doubt(self, text: str) -> str | None:
        """What else the cell may mean, if no other cell tells."""
        if self._marks or not (cell := self._cells[text]) or not cell.is_ambiguous:
            return None
        taken = cell.readings[_mark_in(cell)]
        return (
            f"{printable(text)} is read as {taken.rstrip('0').rstrip('.')}, but may mean "
            f"{taken.replace('.', '')}: write that without a separator, or this with one more 0"
        )

    def _reading(self, cell: Cell, text: str) -> str:
        if not cell.is_ambiguous:
            return next(iter(cell.readings.values()))
        marks = self._marks or self._doubtful
        if len(marks) > 1 or (not self._marks and self._between_commas and marks == {","}):
            raise InputError(f"{text} may have a thousands separator: save the table without them")
        return cell.readings[min(marks)]

    def _check_unit(self, unit: str, value: Fraction, text: str) -> None:
        """A currency may be left out of some cells, and so may % where a cell is a share."""
        first = next(filter(None, self._units), "")
        if unit == first:
            return
        may_lack = abs(value) <= 1 if first == "%" else re.fullmatch(_CURRENCY, first)
        if unit or not may_lack:
            raise InputError(f"{text} is not in {first}, as another {self._noun} is: use one unit")


def _mark_in(cell: Cell) -> str:
    """Of one with two readings, the mark that it holds."""
    return "." if "." in cell.readings["."] else ","


@lru_cache(4096)
def _parsed(text: str) -> Cell | None:
    if len(text) > MAX_WEIGHT_LENGTH or re.search("[²³¹⁰-₉¼-¾⅐-⅟①-⒛]", text):
        return None  # Normalizing would make digits of these.
    text = unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY).lower()
    is_bracketed = text[:1] + text[-1:] == "()"  # A loss, in accounts.
    if not (match := _CELL.fullmatch(text[1:-1] if is_bracketed else text)):
        return None
    sign, before, inner, body, last, after = match.groups("")
    if last and body[-1] in ".,":  # As in "12,-", which has no cents.
        body, last = f"{body}00", ""
    signs = sign + inner + last + "-" * is_bracketed
    if len(signs) > 1 or (before and after):
        return None
    readings = {mark: signs + plain for mark in ".," if is_real(plain := _plain(body, mark))}
    return Cell(readings, _SYMBOLS.get(before or after, before or after)) if readings else None


def _plain(body: str, mark: str) -> str:
    """With a point and no groups, or else something that is no number."""
    whole, point, part = body.partition(mark)
    if _GROUPED[mark].fullmatch(whole):
        whole = re.sub("[^0-9]", "", whole)
    return "" if "." in whole + part else whole + "." * len(point) + part
