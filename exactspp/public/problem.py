"""`Problem`, `load` and `matrix_game`. A certificate needs no reader, so those load late."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from exactspp.model.statement import Statement
from exactspp.storage.text import FilePath

if TYPE_CHECKING:
    from exactspp.inputs.domain import Domain


class Problem(Statement):
    """Find (x*, y*) in X × Y with F(x*, y) ≤ F(x*, y*) ≤ F(x, y*) for all x in X and y in Y.

    `objective` is a SymPy expression or text. With only one of `minimize` and `maximize`, the
    problem is a global optimisation. Two problems are equal if they differ only in name, and in
    the order, repetition and scaling of their constraints.

    >>> print(spp.Problem("x^2 + x*y", minimize=spp.space("x"), maximize=spp.box("y", 1, 2)))
    F = x^2 + x*y
    minimised over x with no constraints
    maximised over y with y >= 1; y <= 2
    """

    _given: tuple[Any, ...] = ()  # the caller's own symbols, if the problem was made from any

    def __init__(
        self,
        objective: Any,
        minimize: Domain | None = None,
        maximize: Domain | None = None,
        *,
        name: str | None = None,
    ) -> None:
        from exactspp.inputs.domain import read_statement

        statement, self._given = read_statement(objective, minimize, maximize, name)
        vars(self).update(vars(statement))

    @classmethod
    def _of(cls, statement: Statement) -> Problem:
        if isinstance(statement, Problem):
            return statement
        problem = cls.__new__(cls)
        vars(problem).update(vars(statement))
        return problem

    @property
    def objective(self) -> Any:
        """F, as a SymPy expression."""
        from exactspp.inputs.formulas import formulas

        own = self.objective_definitions
        return formulas([self.polynomial], self._symbols, self.definitions, own)[0]

    @property
    def minimize(self) -> Domain | None:
        """The set X, or None if there is no minimiser."""
        return self._domain(0)

    @property
    def maximize(self) -> Domain | None:
        """The set Y, or None if there is no maximiser."""
        return self._domain(1)

    @property
    def is_minimisation(self) -> bool:
        """Whether there is no maximiser."""
        return not self.sides[1].variables

    def save(self, path: FilePath) -> None:
        """Write a TOML file that loads as an equal problem, with the same name and labels.

        The formulas stay as they were written. The file is written whole, or `InputError` is
        raised and nothing is changed.

        >>> problem = spp.Problem("abs(x - y)", spp.cube("x"), spp.cube("y"))
        >>> problem.save("distance.toml")
        >>> spp.load("distance.toml") == problem
        True
        """
        from exactspp.inputs.disk import write_problem

        write_problem(self, path)

    def _domain(self, index: int) -> Domain | None:
        from exactspp.inputs.domain import Domain

        side = self.sides[index]
        return Domain._of_side(self, side, self._symbols) if side.variables else None

    @property
    def _symbols(self) -> tuple[Any, ...]:
        """The variables as the caller gave them: symbols or names."""
        return self._given or self.names

    def _repr_markdown_(self) -> str:
        from exactspp.reports.notebook import problem_markdown

        return problem_markdown(self)

    def __repr__(self) -> str:
        counts = " + ".join(str(len(side.variables)) for side in self.sides)
        return f"<Problem {self.label or 'without a name'}: {counts} variables>"


def load(path: FilePath, *, labels: str | None = None) -> Problem:
    """Return the problem in a file, or raise an `InputError` that names place and cause.

    The file holds TOML, or a matrix game: as `.csv`, `.tsv`, `.xlsx`, `.nfg` or pasted text. "-"
    reads standard input. `labels` says what has labels in a table: "both", "rows", "columns" or
    "none". Without it, a table that could be read in two ways gets a warning.

    >>> from pathlib import Path
    >>> _ = Path("pennies.csv").write_text(",Heads,Tails\\nHeads,1,-1\\nTails,-1,1\\n")
    >>> spp.load("pennies.csv").names
    ('column_Heads', 'column_Tails', 'row_Heads', 'row_Tails')
    """
    from exactspp.inputs.disk import read_problem

    return Problem._of(read_problem(path, labels))


def matrix_game(A: Any, *, name: str | None = None) -> Problem:
    """Return the zero-sum game in which the row player gets `A[i][j]`, and maximises.

    The rows' probabilities are y, the columns' are x, and the value is the row player's. `A` is a
    list of rows, an array, a matrix or a data frame, whose index and columns label the strategies.

    >>> game = spp.matrix_game([[3, -1], [-2, 1]])
    >>> game.names
    ('column1', 'column2', 'row1', 'row2')
    >>> spp.solve(game).value.exact()
    1/7
    """
    from exactspp.inputs.games.arrays import read_matrix

    return Problem._of(read_matrix(A, name).statement())
