"""How the variables of a polynomial read in Coq: as names, or as the definitions they stand for."""

from collections.abc import Iterable, Sequence

from exactspp.coq.formulas import Formula, applied, joined, polynomial, root_function
from exactspp.coq.sheet import Sheet
from exactspp.model.definitions import Definition, Operation
from exactspp.model.graph import Terms
from exactspp.model.spelling import Binding
from exactspp.model.statement import Statement

_LONGEST_INLINE = 80  # characters of a definition that is spelled out where it is used


class Slots:
    """Only a formula that is multiplied out mentions a definition, as all do before version 3."""

    def __init__(self, problem: Statement, names: Sequence[str], sheet: Sheet) -> None:
        self.size = problem.size
        names = [*names, *(f"t''{k + 1}" for k in range(len(problem.definitions)))]
        self._formulas = [Formula(name, sheet.slot(i)) for i, name in enumerate(names)]
        self._long: dict[int, str] = {}
        for i, definition in problem.numbered.items():
            spelled = self._operation(definition)
            if len(spelled.text) > _LONGEST_INLINE:
                self._long[i] = spelled.text
            else:
                self._formulas[i] = Formula(spelled.text, sheet.slot(i), spelled.binding)

    def formula(self, number: int) -> Formula:
        return self._formulas[number]

    def named(self, numbers: Iterable[int]) -> list[tuple[str, str]]:
        """Return the name and the text of each of these definitions that needs a `let`."""
        return [(self._formulas[i].text, self._long[i]) for i in numbers if i in self._long]

    def _operation(self, definition: Definition) -> Formula:
        arguments = [polynomial(Terms.of(poly), self.formula) for poly in definition.arguments]
        if definition.operation == Operation.QUOTIENT:
            above, below = (argument.within(Binding.POWER) for argument in arguments)
            return joined(above, "/", below)
        if definition.degree:
            return applied(root_function(definition.degree), arguments, "")
        return applied(f"R{definition.operation}", arguments, "")
