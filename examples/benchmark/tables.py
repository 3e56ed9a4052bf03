"""Markdown tables, printed a row at a time so that a long run shows its progress."""


def header(*titles: str) -> None:
    row(*titles)
    print("|" + "---|" * len(titles))


def row(*cells: object) -> None:
    texts = (str(cell).replace("|", r"\|").replace("\n", " ") for cell in cells)
    print("| " + " | ".join(texts) + " |", flush=True)


def kilobytes(count: int | None) -> str:
    return "" if count is None else f"{count / 1000:,.1f}"
