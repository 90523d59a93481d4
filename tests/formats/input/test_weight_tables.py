"""Tables of weights or costs are read right or refused, and never misread in silence."""

import csv
import io
import random
import unicodedata
import warnings
from collections import Counter
from fractions import Fraction as F

import pytest

from cofactor.common.deadline import Deadline
from cofactor.common.errors import IncompleteError, InputError, InputWarning
from cofactor.formats.input.load import load
from cofactor.formats.input.weights.table import read_table
from support.processes import cofactor

pytestmark = pytest.mark.filterwarnings("error::cofactor.common.errors.InputWarning")

NAMES = ["Motor", "Rack; big, red", "Grün", "City frame", "Café 2", "Lamp"]
TEXT = "".join(f"c {v} {name}\n" for v, name in enumerate(NAMES, 1)) + "p cnf 7 0\n"
NAMED = load(TEXT)


@pytest.fixture
def table(tmp_path):
    def read(content, noun="cost", encoding="utf-8", formula=NAMED):
        (tmp_path / "t.csv").write_bytes(content.encode(encoding))
        return read_table(tmp_path / "t.csv", formula, noun).values

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "content",
    [
        'Motor,12.5\n"Rack; big, red",-3\nGrün,0.25\n',
        'Prices 2024,,\r\npart,cost,stock\r\n1,"12,5",7\r\n\r\n2,-3,1\r\n3,1/4,0\r\n,,\r\n',
        'sep=;\nTeil;Preis (EUR)\nMotor;12,5\n"Rack; big, red";-3\nGrün;0,25',
        "Motor\t12,50\rRack; big, red\t-3\r Grün \t2,5E-01\r",
    ],
)
def test_a_table_as_spreadsheets_save_it(table, content, encoding):
    assert table(content, encoding=encoding) == {1: F(25, 2), 2: -3, 3: F(1, 4)}


@pytest.mark.parametrize(
    "content",
    [
        "Motor;1,200\nLamp;45.50",
        "Motor;1.200\nLamp;45,50",
        "Motor;1'200.00\nLamp;45,5",
        "Motor;1.200,-\nLamp;45,50 €",
        "Motor;1\u202f200,00\xa0€\nLamp;EUR 45,50",
        'Motor,"$1,200"\nLamp,$45.50',
        "Motor,1200 g\nLamp,45.5 g",
        "MOTOR,1200 EUR\nlamp,\uff14\uff15.5",
        "Motor 1200\nLamp   45,5",
        "1200,Motor\n45.5,Lamp",
        "Price,id\n1200,1\n45.5,6",
        "1;Motor;1200\n2;Lamp;45,5",
        "id,Part,Stock,Price\n1,Motor,3,1200\n2,Lamp,7,45.5",
        ",Motor,1200\n,Lamp,45.5",
        ",var,cost\n0,1,1200\n1,6,45.5",
        "1;1200;Motor\n6;45,5;Lamp",
        "Part,Price,Requires\nMotor,1200,Lamp\nLamp,45.5,Grün",
        "Part,Weight,Price incl. 19%\nMotor,3,1200\nLamp,7,45.5",
        'Part,Note,Price\nMotor,"two\nlines",1200\nLamp,,45.5',
        "```\n| Part | Price |\n|---|--:|\n| Motor | 1200 |\n| Lamp | 45.5 |\n```",
    ],
)
def test_notations_and_layouts(table, content):
    assert table(content) == {1: 1200, 6: F("45.5")}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("1,30%\n2,0.5", {1: F("0.3"), 2: F("0.5")}),
        ("Name;Probability (%)\n1;30\n2;0,5", {1: F("0.3"), 2: F("0.005")}),
        ("var,false,true\n-1,2,3", {-1: 3, 1: 2}),
        ("var,false\n1,0.25", {-1: F(1, 4)}),
        ("1.0 2\n-1.000000e+00 3\n\uff12 4", {1: 2, -1: 3, 2: 4}),
        ("var true false\nCity frame 2 3", {4: 2, -4: 3}),
        ("1 0.5\n-1 2\n-grün 1e-3", {1: F("0.5"), -1: 2, -3: F("0.001")}),
        ("1;(2.50)\n2;\u22123\n3;4-\n4;-$5", {1: F("-2.5"), 2: -3, 3: -4, 4: -5}),
        ("1;12,34,567.5", {1: F("1234567.5")}),
    ],
)
def test_weights(table, content, expected):
    assert table(content, "weight") == expected


def test_a_name_as_it_stands_wins(table):
    formula = load("c 1 Lamp\nc 2 lamp\np cnf 2 0")
    assert table("lamp,3\nLamp,4", formula=formula) == {2: 3, 1: 4}
    with pytest.raises(InputError, match="no variable is named 'LAMP'"):
        table("LAMP,3", formula=formula)


@pytest.mark.parametrize(
    ("content", "expected", "message"),
    [
        (
            "Motor;1.200\nLamp;45",
            {1: F("1.2"), 6: 45},
            ":1: 1.200 is read as 1.2, but may mean 1200",
        ),
        (
            "Lamp;45\nMotor;1,200",
            {1: F("1.2"), 6: 45},
            ":2: 1,200 is read as 1.2, but may mean 1200",
        ),
        ("Motor;3;1200", {1: 3}, ":1: the cost may be in column 2 or column 3"),
        ("Part,Cost,Price\nMotor,3,4", {1: 3}, ":1: the cost may be in 'Cost' or 'Price'"),
        ("Part,Stock,Tariff\nMotor,3,4", {1: 4}, ":1: the cost may be in 'Stock' or 'Tariff'"),
        ("Nr,Cost,Name\n1,3,Engine", {1: 3}, ":1: 'Nr' may only count the rows"),
        ("id,Stock,Price\n1,3,4", {1: 4}, ":1: 'id' may only count the rows"),
        ("Motor;12\nLamp,3\nGrün,4", {6: 3, 3: 4}, ":1: this line is skipped"),
        ("Motr,n/a\nLamp,3", {6: 3}, ":1: this line is skipped"),
        ("Part,Price\nMotr,free\nLamp,3", {6: 3}, ":2: this line is skipped"),
        ("Motor 12 EUR\nLamp 3", {6: 3}, ":1: this line is skipped"),
    ],
)
def test_two_readings_get_a_warning(table, content, expected, message):
    with pytest.warns(InputWarning, match=message) as caught:
        assert table(content) == expected
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "holds no costs"),
        ("part,cost\n", "holds no costs"),
        ("Motr,3\n", ":1: no variable is named 'Motr'"),
        ("Motr,3 EUR\nLamp,4", ":1: no variable is named 'Motr'"),
        ("Motor,3x\n2,1\n", ":1: expected a cost"),
        ("Motor,free\nLamp,1\n", ":1: expected a cost"),
        ("Motor,3k\nLamp,4k\n", ":1: expected a cost"),
        ("Motor,10²\n", ":1: expected a cost"),
        ("Motor;1.2.2024\n", ":1: expected a cost"),
        ("Part,Stock,Price\nMotor,3,n/a\n", ":2: expected a cost"),
        ("1,2\nMotor,3\n", ":2: literal 1 has another cost"),
        ("1,2\n2,\n", ":2: the cost is missing"),
        ("1,2\n,3\n", ":2: the variable is missing"),
        ("1,2\n2,12,5\n", ":2: a comma cuts the cost in two"),
        ("Motor,1,200.50\n", ":1: a comma cuts the cost in two"),
        ("Part,Stock,Price\nMotor,1,000,12\n", ":2: a comma cuts the cost in two"),
        ('1,"1,200"\n', ":1: 1,200 may have a thousands separator"),
        ("1;1.200\n2;0,5\n3;0.5", ":1: 1.200 may have a thousands separator"),
        ("1;1.200\n2;1,200", ":1: 1.200 may have a thousands separator"),
        ("Motor,3 EUR\nLamp,$4", r":2: \$4 is not in eur"),
        ("Motor,3 kg\nLamp,400", ":2: 400 is not in kg"),
        ("Motor,30%\nLamp,25", ":2: 25 is not in %"),
        ("var,true,false\n1,2,", ":2: the cost is missing"),
        ("1.000;2", ":1: no variable is named '1.000'"),
        ('Motor,3,"a\nLamp,4,b"\nGrün,5', ":1: this is no CSV: a quote is not closed"),
        ("1-3,2\n", ":1: expected one literal"),
        ("1 0.5 -1 0.25", "holds no costs|:1: "),
        ("1;Motr;1200\n2;Lmp;45", ":1: column 1 may only count the rows"),
        ("1;1200;Lamp\n2;45;Motor", ":1: column 1 and column 3 name different literals"),
        ("Motor,3\nTotal,3", ":2: no variable is named 'Total'"),
        ('Motor,3,"note\nLamp,4\n', ":1: this is no CSV: a quote is not closed"),
    ],
)
def test_a_bad_table_gets_its_line(table, content, message):
    with warnings.catch_warnings(action="ignore"), pytest.raises(InputError, match=message):
        table(content)


def test_reading_obeys_the_deadline(tmp_path):
    (tmp_path / "t.csv").write_text("1,2\n")
    with pytest.raises(IncompleteError):
        read_table(tmp_path / "t.csv", NAMED, "cost", Deadline(1e-9))


@pytest.mark.parametrize("weights", ["", "c p weight 1 1/3 0\n"])
def test_the_marginals_can_be_read_back(table, weights):
    text = "c 1 =a, b\nc 2 Twin\nc 3 Twin\np cnf 4 2\n1 2 0\n4 0\n" + weights
    written = cofactor("marginals", "-", "--format", "csv", "--exact", input=text).stdout
    shares = table(written, "weight", formula=load(text))
    first, second = (F(1, 2), F(3, 4)) if weights else (F(2, 3), F(2, 3))
    assert shares == pytest.approx({1: first, 2: second, 3: F(1, 2), 4: 1}, abs=1e-15)


LOCALES = [
    (".", ",", "{}"), (".", ",", "${}"), (".", "", "{} USD"), (".", "'", "CHF {}"),
    (",", ".", "{}"), (",", ".", "{} €"), (",", "\u202f", "{}\xa0€"), (",", " ", "{} kr"),
    (",", "", "{}"), (".", "", "{}"),
]  # fmt: skip
HEADINGS = {
    "key": ["Part", "name", "Teil", "Thing", "Variable"],
    "value": ["Price", "COST (EUR)", "Prix", "Unit price", "Outlay"],
    "id": ["id", "Nr", ""],
    "stock": ["Stock", "Qty", "Sold"],
    "note": ["Note"],
    "empty": [""],
}


def random_table(rng):
    """Its text, its costs, and whether it has only one reading."""
    mark, group, pattern = rng.choice(LOCALES)
    places, separator = rng.choice([0, 1, 2, 2, 3]), rng.choice(",,;;\t|")
    has_names, has_head = rng.random() < 0.8, rng.random() < 0.7
    kinds = ["key", "value", *rng.sample(["id", "stock", "note", "empty"], rng.randint(0, 3))]
    # Bare numbers tell nothing of their role, so there the documented order holds.
    if has_names or has_head:
        rng.shuffle(kinds)
    heads = [rng.choice(HEADINGS[kind]) for kind in kinds]
    if not has_names:
        heads[kinds.index("key")] = rng.choice(["Variable", "Part"])
    if not has_head and "id" in kinds:
        kinds.insert(0 if has_names else 9, kinds.pop(kinds.index("id")))

    rows, costs = [], {}
    for number, v in enumerate(rng.sample(range(1, 7), rng.randint(1, 6)), 1):
        units = rng.randint(0, 10 ** rng.randint(1, 7))
        costs[v] = F(units, 10**places) * (sign := rng.choice([1, 1, 1, -1]))
        whole, part = divmod(units, 10**places)
        digits = f"{whole:,}".replace(",", group)
        if places and (part or rng.random() < 0.5):
            digits += f"{mark}{part:0{places}}"
        name = rng.choice([str, str, str.upper])(NAMES[v - 1])
        cells = {
            "key": unicodedata.normalize(rng.choice(["NFC", "NFD"]), name) if has_names else v,
            "value": "-" * (sign < 0) + pattern.format(digits),
            "id": number,
            "stock": rng.randint(0, 9),
            "note": rng.choice(["", "new", "a, b; c", "2 left"]),
            "empty": "",
        }
        rows.append([cells[kind] for kind in kinds])
    rows.insert(rng.randint(0, len(rows)), [""] * len(kinds))
    rows = [["Price list 2024"], []] * rng.randint(0, 1) + [heads] * has_head + rows

    text = io.StringIO()
    if is_typed := rng.random() < 0.1:  # Typed by hand, with no quotes where they are needed.
        text.writelines(separator.join(map(str, row)) + "\n" for row in rows)
    else:
        quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        csv.writer(text, delimiter=separator, quoting=quoting).writerows(rows)
    is_headed = has_head and not {"Outlay", "Thing"} & {*heads}
    is_plain = has_names and len(kinds) == 2
    has_one_mark = places in (1, 2) and not any(cost.denominator == 1 for cost in costs.values())
    return text.getvalue(), costs, (is_headed or is_plain) and has_one_mark and not is_typed


def test_any_locale_and_layout_is_read_right_or_not_in_silence(table):
    seen = Counter()
    for seed in range(2000):
        text, costs, is_clear = random_table(rng := random.Random(seed))
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                found = table(text, encoding=rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
                outcome = "doubted" if caught else "right" if found == costs else "wrong"
            except InputError:
                outcome = "refused"
        assert outcome == "right" or (outcome != "wrong" and not is_clear), f"seed {seed}:\n{text}"
        seen.update([outcome, *["clear"] * is_clear])
    assert min(seen[key] for key in ("clear", "right", "doubted", "refused")) > 100, seen
