"""A cap on exact algebra that counts operations, so that every machine stops at the same place."""


class OutOfWork(Exception):
    """The cap is reached."""


class Work:
    """What may still be spent. A unit is about one operation on a short coefficient."""

    def __init__(self, units: int) -> None:
        self._left = units

    def spend(self, terms: int, bits: int = 0) -> None:
        """Pay for one call into FLINT on this many terms, or raise `OutOfWork`."""
        self._left -= 50 + terms * (1 + int((bits / 32) ** 1.3))
        if self._left < 0:
            raise OutOfWork

    def require(self, units: int) -> None:
        """Raise `OutOfWork` unless this much is left."""
        if units > self._left:
            raise OutOfWork
