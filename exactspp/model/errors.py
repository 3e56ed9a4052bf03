"""The errors that bad input raises."""


class InputError(ValueError):
    """The input is not a problem, an option or a file that exactspp can use."""


class LimitError(InputError):
    """The input is past one of the stated size limits."""
