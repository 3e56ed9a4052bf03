"""What any method says about one problem."""

from dataclasses import dataclass
from itertools import combinations

# A floating-point method has settled a question when it is this close, relative to max(1, |value|).
TOLERANCE = 1e-4


@dataclass(frozen=True)
class Outcome:
    status: str  # "saddle", "no_saddle" or "undecided"
    seconds: float
    value: float | None = None
    certificate_bytes: int | None = None
    reason: str | None = None
    verify_seconds: float | None = None

    @property
    def settled(self) -> bool:
        return self.status != "undecided"

    def contradicts(self, other: "Outcome") -> bool:
        """Whether both are settled and differ in status, or in value beyond the tolerance."""
        if not (self.settled and other.settled):
            return False
        if self.value is None or other.value is None:
            return self.status != other.status
        return abs(self.value - other.value) > 2 * TOLERANCE * max(1, abs(self.value))


Row = dict[str, Outcome]  # by method


def conflict(row: Row) -> bool:
    """Whether any two methods contradict each other."""
    return any(a.contradicts(b) for a, b in combinations(row.values(), 2))
