"""The errors that bad input raises."""


class InputError(ValueError):
    """The input is not a problem, an option or a file that exactspp can use.

    >>> spp.Problem("sin(x)", spp.space("x"))
    Traceback (most recent call last):
    exactspp.model.errors.InputError: ...
    """


class LimitError(InputError):
    """The input is past one of the stated size limits.

    >>> spp.Problem("x^1000", spp.space("x"))
    Traceback (most recent call last):
    exactspp.model.errors.LimitError: ...
    """
