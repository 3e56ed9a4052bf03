"""What the user calls the variables, where their names do not show it."""

from exactspp.inputs.naming import variable_names
from exactspp.model.names import escaped
from exactspp.model.statement import Statement


def telling_labels(problem: Statement) -> dict[int, str]:
    """Return the labels that cannot be read from their variables' names, by variable."""
    pairs = enumerate(zip(problem.names, problem.labels, strict=False))
    return {
        i: escaped(label)
        for i, (name, label) in pairs
        if label and not _spells(label, name) and not name.endswith(f"_{label}")
    }


def titles(problem: Statement) -> list[str]:
    """Return the variables as the user spelled them, or else their names with any such label."""
    found = problem.shown_names
    for i, (name, label) in enumerate(zip(problem.names, problem.labels, strict=False)):
        if label and label != name and _spells(label, name):
            found[i] = escaped(label)
    for i, label in telling_labels(problem).items():
        found[i] += f' "{label}"'
    return found


def _spells(label: str, name: str) -> bool:
    """Whether the name is the label made plain, as x_1 is for x_{1}."""
    return variable_names([label]) == [name]
