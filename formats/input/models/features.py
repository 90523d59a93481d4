"""What the tree of a feature model means, whichever format it was written in."""

from dataclasses import dataclass, field

from cofactor.common.errors import InputError

from .lines import quoted
from .model import Model, Number


@dataclass(slots=True)
class Group:
    """If the parent is chosen, so are from `least` to `most` of the members."""

    parent: int
    word: str
    """As the file spells it."""
    file: str
    line: int
    least: int = 0
    most: int | None = None
    members: list[int] = field(default_factory=list)


class Tree:
    def __init__(self) -> None:
        self.model = Model()
        self.numbers: dict[str, int] = {}
        self._parents = [0]
        self._groups: list[Group] = []
        self._unsummable: dict[str, int] = {}
        """By attribute, a feature whose value is no number."""

    def feature(self, name: str, group: Group | None, mandatory: bool, file: str, line: int) -> int:
        """Features come in the order of the file, so each subtree is a run of numbers."""
        model = self.model
        if name in self.numbers:
            raise InputError(f"the feature {quoted(name)} is declared twice: rename one")
        if group is None and self.numbers:
            raise InputError(f"{quoted(name)} is a second root: put it under {self.name(1)}")
        feature = self.numbers[name] = model.variable(name)
        self._parents.append(group.parent if group else 0)
        if group is None:
            model.require((feature,), file, line, f"{name} is the root")
            return feature
        group.members.append(feature)
        text = f"{name} is {'mandatory ' * mandatory}under {model.names[group.parent]}"
        model.require((-feature, group.parent), file, line, text)
        if mandatory:
            model.require((feature, -group.parent), file, line, text)
        return feature

    def group(self, group: Group) -> Group:
        self._groups.append(group)
        return group

    def attribute(self, feature: int, name: str, value: Number | None) -> None:
        """None stands for any value that is no number."""
        if value is None:
            self._unsummable.setdefault(name, feature)
        else:
            self.model.attributes.setdefault(name, {})[feature] = value

    def values(self, attribute: str, root: int) -> dict[int, Number]:
        """Those of a feature and of all under it."""
        if attribute in self._unsummable:
            feature = self.name(self._unsummable[attribute])
            raise InputError(f"the attribute {quoted(attribute)} of {feature} is no number")
        if attribute not in self.model.attributes:
            raise InputError(f"no feature has the attribute {quoted(attribute)}")
        end = root + 1
        while end < len(self._parents) and self._parents[end] >= root:
            end += 1
        return {v: x for v, x in self.model.attributes[attribute].items() if root <= v < end}

    def name(self, feature: int) -> str:
        return quoted(self.model.names[feature])

    def finished(self) -> Model:
        model = self.model
        for group in self._groups:
            terms = [(1, member) for member in group.members]
            place = group.file, group.line, f"{group.word} under {model.names[group.parent]}"
            if group.least == 1 and terms:
                model.require((-group.parent, *group.members), *place)
            elif group.least and terms:
                model.require((-group.parent, model.compared(terms, ">=", group.least)), *place)
            if group.most is not None:  # No member is chosen without the parent.
                model.require((model.compared(terms, "<=", group.most),), *place)
        for name in self._unsummable:
            model.attributes.pop(name, None)
        return model
