"""The error of `sympify` for a `Real`. It has a file of its own since it needs SymPy."""

from sympy import SympifyError

from exactspp.model.errors import LimitError


class NoExactForm(LimitError, SympifyError):
    """On a `SympifyError`, SymPy's operators leave a comparison to the `Real`."""

    def __init__(self) -> None:
        self.expr = self.base_exc = None

    def __str__(self) -> str:
        return (
            "this number has no exact form within reach, so SymPy cannot hold it. For an "
            "approximation, write sympy.Float(r.decimal(50), 50)."
        )
