"""Floating-point solvers: SCS and Clarabel called directly, and any other through CVXPY."""

import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from io import StringIO
from typing import Any

import clarabel
import numpy as np
import scs
from scipy import sparse

from exactspp import schedule
from exactspp.model import deadline
from exactspp.model.errors import InputError
from exactspp.moments.interrupts import Flag, interruptible, interruptible_by_signal
from exactspp.moments.schur import approx_solution
from exactspp.moments.sdp import Outcome, Sdp, Solution, on_diagonal, pack, triangle, unpack

_CHOSEN: ContextVar[str | None] = ContextVar("solver", default=None)
_LONGEST = 1e6  # seconds; solvers want a finite time limit
_BRIEF = 400  # rows and columns, which Clarabel solves before anyone could wish to interrupt it


@contextmanager
def using(name: str | None) -> Iterator[None]:
    """Send every program inside to the named solver; None leaves the choice to `solve`."""
    token = _CHOSEN.set(None if name is None else installed(name))
    try:
        yield
    finally:
        _CHOSEN.reset(token)


def interior_point_cost(sizes: tuple[int, ...]) -> int:
    """Return how many entries a step of Clarabel factors for such blocks."""
    return sum((n * (n + 1) // 2) ** 2 for n in sizes)


def clarabel_work(sizes: tuple[int, ...], rows: int) -> float:
    """Return about how many milliseconds it takes. A small block ties only a few equations."""
    entries = [n * (n + 1) // 2 for n in sizes]
    factored = sum((n + min(rows, 4 * n)) ** 3 for n in entries) / 5e5
    return factored + sum(entries) / 20 + rows * min(rows, 4 * max(entries)) / 1000


def solve(sdp: Sdp, accuracy: float, steps: int = 5000, start: Solution | None = None) -> Solution:
    """Use the chosen solver; by default SCS, unless only Clarabel is accurate enough."""
    deadline.check()
    name = _CHOSEN.get()
    if name is None:
        name = "CLARABEL" if accuracy < 1e-8 else "SCS"
    if name == "SCS":
        solution = _silently(partial(_scs, sdp, accuracy, steps, start))
    elif interior_point_cost(sdp.sizes) > 30 * schedule.MOST_INTERIOR_POINT_COST:
        solution = _failure(Outcome.FAILED)  # it would not fit in memory
    else:
        solution = _clarabel(sdp, accuracy) if name == "CLARABEL" else _cvxpy(sdp, name)
        if name == "CLARABEL" and solution.outcome is Outcome.SOLVED and solution.error > 1e-2:
            solution = _clarabel(sdp, accuracy, ridge=1e-6)  # its first factorisation failed
    deadline.check()
    return solution


def solve_roughly(sdp: Sdp, share: float) -> Solution:
    """Find the value to a share of itself. Both the program and its dual must have an interior."""
    if _CHOSEN.get() is not None:
        return solve(sdp, 1e-11, 20_000)
    return _solution(sdp, *approx_solution(sdp, share))


def installed(name: object) -> str:
    """Return CVXPY's name of an installed SDP solver, or raise `InputError`."""
    if isinstance(name, str) and name.upper() in ("SCS", "CLARABEL"):
        return name.upper()
    import cvxpy

    probe = cvxpy.Problem(cvxpy.Minimize(0), [cvxpy.Variable((3, 3), symmetric=True) >> 0])
    usable = []
    for solver in cvxpy.installed_solvers():
        try:
            probe.get_problem_data(solver)
            usable.append(solver)
        except cvxpy.SolverError:
            continue
    if not isinstance(name, str) or name.upper() not in usable:
        raise InputError(
            f"solver {name!r} is not an installed SDP solver. Choose from: {', '.join(usable)}."
        )
    return name.upper()


def _scs(sdp: Sdp, accuracy: float, steps: int, start: Solution | None) -> Solution:
    scale = _isometry(sdp)
    # SCS reads the clock every 25 steps only, and never while it factors.
    fill = len(sdp.cost) if sdp.zeros > len(sdp.cost) / 4 else 0  # many equations make it dense
    factored = fill < schedule.MOST_FACTORED_UNKNOWNS
    step = 6e-10 * sum(n**3 for n in sdp.sizes) + (0 if factored else 1e-7 * sdp.matrix.nnz)
    reserve = 25 * step + 3e-5 * len(sdp.offset) + (4e-10 * fill**3 if factored else 0)
    if deadline.remaining() < reserve:
        raise deadline.OutOfTime
    data = {
        "A": _cone_matrix(sdp, scale, np.arange(len(scale))),
        "b": scale * sdp.offset,
        "c": sdp.cost,
    }
    try:
        set_up = partial(
            scs.SCS,
            data,
            {"z": sdp.zeros, "s": list(sdp.sizes)},
            verbose=False,
            eps_abs=max(accuracy, 1e-10),
            eps_rel=max(accuracy, 1e-10),
            max_iters=steps,
            time_limit_secs=_seconds_left(reserve),
            linear_solver="qdldl" if factored else "cpu_indirect",  # neither depends on threads
        )
        solver = interruptible_by_signal(set_up)
    except ValueError:
        return _failure(Outcome.FAILED)
    warm = {}
    if start is not None and start.outcome is Outcome.SOLVED:
        dual = np.concatenate([start.free, pack(start.blocks)])
        warm = {"x": start.y, "y": dual * scale, "s": data["b"] - data["A"] @ start.y}
    answer = interruptible_by_signal(partial(solver.solve, warm_start=bool(warm), **warm))
    status = answer["info"]["status_val"]
    if status == scs.SIGINT:  # it came before the signal was taken back
        signal.raise_signal(signal.SIGINT)
    if status in (scs.SOLVED, scs.SOLVED_INACCURATE):
        return _solution(sdp, answer["x"], answer["y"] / scale)
    outcomes = {scs.INFEASIBLE: Outcome.INFEASIBLE, scs.UNBOUNDED: Outcome.UNBOUNDED}
    return _failure(outcomes.get(status, Outcome.FAILED))


def _clarabel(sdp: Sdp, accuracy: float, ridge: float = 1e-8) -> Solution:
    # Clarabel walks each upper triangle by columns.
    order, position = [np.arange(sdp.zeros)], sdp.zeros
    for n in sdp.sizes:
        rows, columns = triangle(n)
        order.append(position + np.lexsort((rows, columns)))
        position += len(rows)
    permutation, scale = np.concatenate(order), _isometry(sdp)
    cones = [clarabel.ZeroConeT(sdp.zeros)]
    cones += [
        clarabel.PSDTriangleConeT(n) if n > 1 else clarabel.NonnegativeConeT(1) for n in sdp.sizes
    ]
    count, matrix = len(sdp.cost), _cone_matrix(sdp, scale, permutation)
    linear, offset = sparse.csc_matrix((count, count)), (scale * sdp.offset)[permutation]
    if (answer := run_clarabel(linear, sdp.cost, matrix, offset, cones, accuracy, ridge)) is None:
        return _failure(Outcome.FAILED)
    status = str(answer.status)
    if "Infeasible" in status:
        outcomes = {"PrimalInfeasible": Outcome.INFEASIBLE, "DualInfeasible": Outcome.UNBOUNDED}
        return _failure(outcomes.get(status, Outcome.FAILED))
    dual = np.empty(len(permutation))
    dual[permutation] = answer.z
    return _solution(sdp, np.array(answer.x), dual / scale)


def run_clarabel(
    hessian: Any,
    cost: np.ndarray,
    matrix: Any,
    offset: np.ndarray,
    cones: list[Any],
    accuracy: float,
    ridge: float = 1e-8,
    steps: int = 60,
) -> Any:
    """Return Clarabel's answer to a program in its own form, or None if it broke down."""
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.time_limit = False, 1, _seconds_left()
    settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = accuracy
    settings.chordal_decomposition_enable, settings.max_iter = False, steps
    settings.static_regularization_constant = ridge
    data = hessian.tocsc(), cost, matrix.tocsc(), offset, cones, settings

    stop = Flag()

    def work() -> Any:
        solver = clarabel.DefaultSolver(*data)
        solver.set_termination_callback(lambda _: stop.is_set)
        return solver.solve()

    try:
        if len(cost) + len(offset) <= _BRIEF:
            return clarabel.DefaultSolver(*data).solve()
        return interruptible(work, stop.set)
    except BaseException as error:
        if type(error).__name__ != "PanicException":  # how Rust reports a failed factorisation
            raise
        return None


def _cvxpy(sdp: Sdp, name: str) -> Solution:
    import cvxpy

    y = cvxpy.Variable(len(sdp.cost))
    constraints: list[Any] = [sdp.matrix[: sdp.zeros] @ y + sdp.offset[: sdp.zeros] == 0]
    for rows in unpack(np.arange(sdp.zeros, len(sdp.offset)), sdp.sizes):
        entries = sdp.matrix[rows.ravel()] @ y + sdp.offset[rows.ravel()]
        constraints.append(cvxpy.reshape(entries, rows.shape, order="C") >> 0)
    problem = cvxpy.Problem(cvxpy.Minimize(sdp.cost @ y), constraints)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # inaccuracy is measured below
            problem.solve(solver=name)
    except (cvxpy.SolverError, ArithmeticError, ValueError):
        return _failure(Outcome.FAILED)
    if y.value is None or any(c.dual_value is None for c in constraints):
        outcomes = {cvxpy.INFEASIBLE: Outcome.INFEASIBLE, cvxpy.UNBOUNDED: Outcome.UNBOUNDED}
        return _failure(outcomes.get(problem.status, Outcome.FAILED))
    blocks = [np.atleast_2d(c.dual_value) for c in constraints[1:]]
    dual = [-np.ravel(constraints[0].dual_value), pack(blocks)]
    return _solution(sdp, y.value, np.concatenate(dual))


def _silently(work: Callable[[], Solution]) -> Solution:
    """SCS prints its failures. Standard output is shared, so it is left alone among threads."""
    others = [thread for thread in threading.enumerate() if not thread.name.startswith("exactspp.")]
    if len(others) > 1:
        return work()
    output = sys.stdout
    try:  # an interrupt could keep `redirect_stdout` from restoring it
        sys.stdout = StringIO()
        return work()
    finally:
        sys.stdout = output


def _seconds_left(reserve: float = 0) -> float:
    return min(max(deadline.remaining() - reserve, 1e-3), _LONGEST)


def _isometry(sdp: Sdp) -> np.ndarray:
    """Return row scales under which the dot product of triangles is the trace inner product."""
    return np.concatenate([np.ones(sdp.zeros), np.where(on_diagonal(sdp.sizes), 1, 2**0.5)])


def _cone_matrix(sdp: Sdp, scale: np.ndarray, order: np.ndarray) -> sparse.csc_matrix:
    """Return the rows in the given order, scaled, and with the sign that the solvers expect."""
    matrix = sdp.matrix
    rows = np.repeat(np.arange(len(scale)), np.diff(matrix.indptr))
    places = np.argsort(order)[rows], matrix.indices
    scaled = sparse.csc_matrix((-scale[rows] * matrix.data, places), matrix.shape)
    scaled.eliminate_zeros()
    return scaled


def _solution(sdp: Sdp, y: np.ndarray, dual: np.ndarray) -> Solution:
    """Measure the error here, so that it means the same for every solver."""
    if not (np.isfinite(y).all() and np.isfinite(dual).all()):
        return _failure(Outcome.FAILED)
    weighted, slack = dual * _isometry(sdp) ** 2, sdp.matrix @ y + sdp.offset
    errors = [
        np.abs(weighted @ sdp.matrix - sdp.cost).max(),
        np.abs(slack[: sdp.zeros]).max(initial=0),
        abs(sdp.cost @ y + sdp.offset @ weighted),
        *(-np.linalg.eigvalsh(block)[0] for block in unpack(slack[sdp.zeros :], sdp.sizes)),
    ]
    blocks = tuple(unpack(dual[sdp.zeros :], sdp.sizes))
    return Solution(Outcome.SOLVED, y, dual[: sdp.zeros], blocks, float(max(errors)))


def _failure(outcome: Outcome) -> Solution:
    return Solution(outcome, np.empty(0), np.empty(0), (), np.inf)
