"""What the user calls the variables, where their names do not show it."""

from exactspp.inputs.naming import strategy_names, variable_names
from exactspp.model.names import escaped, shown
from exactspp.model.statement import Statement


def telling_labels(problem: Statement) -> dict[int, str]:
    """Return the labels that cannot be read from their variables' names, by variable."""
    pairs = enumerate(zip(problem.names, problem.labels, strict=False))
    return {
        i: escaped(label)
        for i, (name, label) in pairs
        if label not in ("", name) and not name.endswith(f"_{label}")
        if not (name[-1].isdigit() and _spells(label, name))  # that index is typeset
    }


def titles(problem: Statement) -> list[str]:
    """Return the variables as the user knows them."""
    return list(map(_title, problem.names, problem.labels or [""] * problem.size))


def _title(name: str, label: str) -> str:
    if label in ("", name):
        return shown(name)
    if _spells(label, name):
        return escaped(label)
    player = name.partition("_")[0]
    is_made_from_it = strategy_names(player, [label]) == [name]  # as row_Go_left is
    return f'{shown(player if is_made_from_it else name)} "{escaped(label)}"'


def _spells(label: str, name: str) -> bool:
    """Whether the name is the label made plain, as x_1 is for x_{1}."""
    return variable_names([label]) == [name]
