"""How far a batch has come, on standard error."""

import sys
from collections import Counter

from exactspp.checker.conclusions import Status


class Progress:
    """A count of the results: one changing line on a terminal, else a line for each."""

    def __init__(self, total: int, shown: bool | None) -> None:
        self._total = total
        self._terminal = sys.stderr is not None and sys.stderr.isatty()
        self._shown = self._terminal if shown is None else shown
        self._counts: Counter[Status] = Counter()

    def __enter__(self) -> "Progress":
        if self._terminal:
            self._show()
        return self

    def __exit__(self, *_: object) -> None:
        if self._shown and self._terminal:
            print(file=sys.stderr)

    def count(self, status: Status) -> None:
        self._counts[status] += 1
        self._show()

    def _show(self) -> None:
        if self._shown:
            parts = [f"{self._counts.total()}/{self._total} done"]
            parts += [f"{self._counts[s]} {s}" for s in Status if self._counts[s]]
            start, end = ("\r", "") if self._terminal else ("", "\n")
            print(start + ", ".join(parts), end=end, file=sys.stderr, flush=True)
