"""Every error that Cofactor raises on purpose. A message gives the cause and the way out."""


class CofactorError(Exception):
    """The base of the family."""


class InputError(CofactorError, ValueError):
    """A formula, an option or an argument cannot be used. The CLI exits with 2."""


class ServerError(CofactorError):
    """Redis is out of reach, refuses the login, or is full. The CLI exits with 1."""


class JobError(CofactorError):
    """A job is unknown or has failed, or one of its records is damaged. The CLI exits with 1."""


class IncompleteError(CofactorError):
    """The whole answer is needed, but the job has not finished. The CLI exits with 3."""


class NotForcedError(CofactorError):
    """`why` was asked of what is not so, as its `solution` shows. The CLI exits with 1."""

    def __init__(self, solution: list[int], text: str) -> None:
        super().__init__(solution, text)
        self.solution = solution

    def __str__(self) -> str:
        return f"that is not so, as this solution shows: {self.args[1]}"


class InputWarning(UserWarning):
    """The input was read whole, though something in it is irregular."""
