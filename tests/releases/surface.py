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
    """Each with its default, and with its place unless it is a keyword alone."""
    return [
        f"{one.name}={one.default!r}" + (f" at {place}" if one.kind != one.KEYWORD_ONLY else "")
        for place, one in enumerate(inspect.signature(function).parameters.values())
    ]


if __name__ == "__main__":
    names = {name: [] for module in (cofactor, algebra) for name in module.__all__}
    print(json.dumps(names | {name: parameters(function) for name, function in callables()}))
