"""Prints, as JSON, the parameters of all that is public in the release that runs it."""

import inspect
import json

import cofactor
from cofactor import algebra


def callables():
    for module in (cofactor, algebra):
        for name in module.__all__:
            thing = getattr(module, name)
            if inspect.isfunction(thing) or name == "Client":
                yield name, thing
            if inspect.isclass(thing):
                for member, method in inspect.getmembers(thing, inspect.isfunction):
                    if not member.startswith("_"):
                        yield f"{name}.{member}", method


def parameters(function):
    """Each name, its place unless it is a keyword alone, and its default if it has one."""
    for place, one in enumerate(inspect.signature(function).parameters.values()):
        yield one.name if one.kind == one.KEYWORD_ONLY else f"{one.name} at {place}"
        if one.default is not one.empty:
            yield f"{one.name}={one.default!r}"


if __name__ == "__main__":
    names = {name: [] for module in (cofactor, algebra) for name in module.__all__}
    print(json.dumps(names | {name: [*parameters(function)] for name, function in callables()}))
