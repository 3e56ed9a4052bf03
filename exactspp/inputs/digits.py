"""How many digits a user may ask for."""

from exactspp.model.errors import InputError

MOST_DIGITS = 10_000_000


def require_digits(digits: object, most: int = MOST_DIGITS) -> None:
    """Raise `InputError` unless `digits` is a usable number of digits."""
    if isinstance(digits, bool) or not hasattr(digits, "__index__"):
        raise InputError(f"digits must be a whole number, not {digits!r}")
    if not 1 <= digits.__index__() <= most:
        raise InputError(f"digits must be between 1 and {most:,}, not {digits}")
