"""Text from a file, made safe to show."""


def printable(name: str) -> str:
    """The name with each control or invisible character escaped, so no terminal acts on it."""
    if name.isprintable():
        return name
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in name)
