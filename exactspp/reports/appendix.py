"""The end of a report, where exact data goes that would bury the argument."""

from collections.abc import Iterator, Sequence

from exactspp.reports.formats.document import Block, Heading, formulas_in
from exactspp.reports.formats.formulas import width

_ROOM = 40_000  # characters of formulas, about a dozen pages
_MOST_OF_SECTION = 16_000


class Appendix:
    def __init__(self, room: int = _ROOM) -> None:
        self.room, self._sections = room, list[tuple[str, Sequence[Block]]]()

    def add(self, title: str, blocks: Sequence[Block]) -> str | None:
        """Return how the text refers to the new section, or None if there is no room for it."""
        size = sum(map(width, formulas_in(blocks)))
        if size >= min(self.room, _MOST_OF_SECTION):
            return None
        self.room -= size
        self._sections.append((title, blocks))
        return f"Appendix A.{len(self._sections)}"

    def blocks(self) -> Iterator[Block]:
        if self._sections:
            yield Heading(2, "Appendix: exact data")
        for number, (title, blocks) in enumerate(self._sections, 1):
            yield Heading(3, f"A.{number} {title}")
            yield from blocks
