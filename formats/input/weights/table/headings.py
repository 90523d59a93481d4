"""The words by which a heading tells what its column holds."""

import re

from .names import folded


def _words(text: str) -> frozenset[str]:
    return frozenset(map(folded, text.split()))


VARIABLE = _words("variable variables var literal literals lit")
NAME = _words(
    "name names part parts feature features option options item items component product article "
    "teil artikel bezeichnung merkmal nom pièce nombre pieza artículo nome naam onderdeel"
)
ID = _words("id no nr index row line code sku")
QUANTITY = _words(
    "stock quantity qty count number solutions year bestand lager menge anzahl quantité cantidad"
)
VALUE = {
    "cost": _words(
        "cost costs price prices preis kosten prix coût precio coste costo prezzo preço custo "
        "prijs pris cena цена стоимость 价格 価格 가격"
    ),
    "weight": _words(
        "weight weights probability probabilities prob share gewicht wahrscheinlichkeit poids "
        "probabilité peso probabilidad probabilità probabilidade вес вероятность 权重 概率 確率"
    ),
}
ANY_VALUE = _words("value values amount wert betrag valeur montant valor importe valore waarde p w")
TRUE = _words("true positive pos wahr vrai")
FALSE = _words("false negative neg falsch faux")
_ALL = VARIABLE.union(NAME, ID, QUANTITY, *VALUE.values(), ANY_VALUE, TRUE, FALSE)


class Heading:
    def __init__(self, text: str) -> None:
        self.text = text
        self._words = re.findall(r"[^\W\d_]+", folded(text))
        self._bare = " ".join(re.findall(r"[^\W_]+", re.split(r"[(\[]", folded(text))[0]))

    def has(self, words: frozenset[str]) -> bool:
        return not words.isdisjoint(self._words)

    def is_one_of(self, words: frozenset[str] = _ALL) -> bool:
        """A unit in brackets may follow."""
        return self._bare in words

    @property
    def says_percent(self) -> bool:
        return bool(re.search(r"(?<![\d ]) ?%|percent|prozent", self.text.lower()))
