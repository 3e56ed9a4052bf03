"""What the user calls the variables, where their names do not show it."""

from exactspp.model.names import escaped
from exactspp.model.statement import Statement


def telling_labels(problem: Statement) -> dict[int, str]:
    """Return the labels that are not spelled out in their variables' names, by variable."""
    pairs = enumerate(zip(problem.names, problem.labels, strict=False))
    return {
        i: escaped(label)
        for i, (name, label) in pairs
        if label and name != label and not name.endswith(f"_{label}")
    }


def titles(problem: Statement) -> list[str]:
    """Return the printed names, each with such a label."""
    labels, names = telling_labels(problem), enumerate(problem.shown_names)
    return [f'{name} "{labels[i]}"' if i in labels else name for i, name in names]
