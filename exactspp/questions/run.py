"""What a search has to show at any moment: its answer, or else a candidate and proved bounds."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from exactspp import schedule
from exactspp.algebra.evaluation import approx_place
from exactspp.checker.conclusions import Status
from exactspp.checker.proofs import BoundsProof, Guarantee, SaddlePair, SaddleProof
from exactspp.kkt.floats import nearest_float, vector
from exactspp.model import deadline
from exactspp.model.caching import cached_property
from exactspp.model.errors import LimitError
from exactspp.model.statement import Statement
from exactspp.presolve.lifting import liftings
from exactspp.presolve.lowering import Lowering
from exactspp.presolve.presolved import Presolved, presolve
from exactspp.prover.convex import Equilibrium
from exactspp.prover.formulas.domain import Unsettled, prove_defined
from exactspp.questions import reasons
from exactspp.questions.options import Options
from exactspp.questions.supervisor import SUPERVISOR
from exactspp.search.convex import as_iteration, equilibrium
from exactspp.search.easy_bounds import against_all_replies, at_best_point
from exactspp.search.forms import searches
from exactspp.search.listing import Listing
from exactspp.search.record import Candidate, Floats, Given, Iteration, Result
from exactspp.search.state import Checked, SearchState, Undecided, judged


class Run:
    """One question, over all the forms in which its problem is searched."""

    def __init__(
        self,
        problem: Statement,
        question: str,
        options: Options,
        only: str | None = None,
        given: Given | None = None,
    ) -> None:
        self.problem, self._question, self._options, self._only = problem, question, options, only
        self._given = given
        self._prelude: list[Iteration] = []  # steps that needed no search state
        self.states: list[SearchState] = []
        self._start, self._spent = time.perf_counter(), 0.0
        self._supervisor = SUPERVISOR.get()
        self._candidate: Candidate | None = None
        self._leader: SearchState | None = None  # the state that found it
        self._bounded_at: Candidate | None = None
        self._taken: list[Guarantee] = []  # as the states have them
        self._guarantees: dict[tuple[int, bool, bool], Guarantee] = {}  # the best of each kind
        self._bounds: Checked | None = None
        self.settled: Checked | None = None  # an answer that the search is trying to add to
        self._listing: Listing | None = None

    @cached_property
    def lowerings(self) -> list[Lowering]:
        """The ways to search the problem, once F is known to have a value."""
        try:
            defined = prove_defined(self.problem)
        except Unsettled as doubt:
            if not doubt.seems_empty:  # else there may be a proof that a set is empty
                raise Undecided(reasons.maybe_undefined(str(doubt))) from None
            defined = ()
        return [Lowering(lifting, defined) for lifting in liftings(self.problem)]

    def searches(self) -> Iterator[SearchState]:
        return searches(self.lowerings, self._opened)

    def equilibrium(self) -> Equilibrium | None:
        """Return the saddle point of the lifted problem, if that is a convex game."""
        return equilibrium(self.lowerings[0].inner_problem)

    def judged(self, found: Equilibrium, proof: SaddleProof | BoundsProof) -> Checked | None:
        """Have a proof by an equilibrium checked."""
        self._record(found)
        return judged(self.problem, self.lowerings[0].outer_proof(proof))

    def listed(self, state: SearchState, pair: SaddlePair) -> Checked | None:
        """Have a search's first saddle point checked, with as many others as can be proved."""
        return self._listed(state.presolved.outer_pair(pair), lambda: state, is_convex=False)

    def listed_equilibrium(self, found: Equilibrium) -> Checked | None:
        self._record(found)
        pair = self.lowerings[0].outer_pair(found.pair())
        return self._listed(pair, lambda: SearchState(presolve(self.lowerings[0])), is_convex=True)

    def _listed(
        self, pair: SaddlePair, state: Callable[[], SearchState], is_convex: bool
    ) -> Checked | None:
        first = SaddleProof((pair,), self.lowerings[0].defined)
        self._listing = Listing(self.problem, first, state, self.settle, is_convex)
        return self._listing.checked(time.perf_counter() - self._start)

    def settle(self, answer: Checked) -> None:
        """Keep an answer, which stands if the search finds no better one."""
        self.settled = answer
        self._on_news(True)

    def _record(self, found: Equilibrium) -> None:
        self._prelude.append(step := as_iteration(found, self.problem))
        (self._candidate,) = step.candidates
        self._on_news(True)

    def _opened(self, presolved: Presolved) -> SearchState:
        self.states.append(SearchState(presolved, self._on_news))
        return self.states[-1]

    def result(self, checked: Checked | None, reason: str | None = None) -> Result:
        """Return the answer if there is one, and else what was last taken stock of."""
        answer = checked or self.settled
        certificate, claim = answer or self._bounds or (None, None)
        return Result(
            self.problem,
            answer[1].status if answer else Status.UNDECIDED,
            claim,
            certificate,
            None if answer else reason,
            None if answer else self._candidate,
            (*self._prelude, *(step for state in self.states for step in state.history)),
            int(self._options.digits),
            self._question,
            time.perf_counter() - self._start,
            self._only,
            bool(answer and self._listing and self._listing.seems_continuum),
            self._given,
        )

    def take_stock(self, in_full: bool = True) -> None:
        """Choose the best candidate, and have its bound checked; in full, the search's too."""
        pairs = [(state, c) for state in self.states if (c := state.best_candidate())]
        if pairs:
            rivals = [candidate for _, candidate in pairs]
            pairs = [(state, _against(self.problem, c, rivals)) for state, c in pairs]
            self._leader, self._candidate = min(
                pairs, key=lambda pair: pair[1].theta2 - pair[1].theta1
            )
        for state in self.states if in_full else ():
            self._add(state, state.guarantees)
        if self._leader and self._candidate != self._bounded_at:
            for state, guarantee in at_best_point(self._leader):
                self._add(state, [guarantee])
            self._bounded_at = self._candidate

    def finish(self) -> None:
        """Prove the bounds that are cheap, for as long as there is time."""
        self.take_stock()
        if self._leader:
            for guarantee in against_all_replies(self._leader):
                self._add(self._leader, [guarantee])

    def advice(self) -> str:
        """Return what may help. It uses only what the search has found out already."""
        if not self.states:
            return ""
        state, names = self.states[0], self.problem.shown_names
        regions = [region for region in state.regions if region.is_sampled]
        wide = {r.side.variables[k] for r in regions for k in np.flatnonzero(r.unbounded_variables)}
        rows = zip(
            state.presolved.lowering.lifting.origins,
            state.presolved.coordinates.outer,
            strict=False,
        )
        unbounded = [names[i] for i, row in rows if i < len(names) and row.keys() & wide]
        empty = [region.side.letter.upper() for region in regions if not len(region.samples)]
        has_candidate = self._candidate is not None
        return reasons.advice(
            self._question, has_candidate, unbounded, [] if has_candidate else empty
        )

    def _on_news(self, is_urgent: bool) -> None:
        """Keep stock in a small share of the time, since the end may leave none for a check."""
        now, supervisor = time.perf_counter(), self._supervisor
        is_wanted = supervisor or now - self._start > schedule.FINISHING_SECONDS
        is_due = is_wanted and self._spent <= (now - self._start) / (3 if is_urgent else 10)
        if is_due and not self.settled:
            is_long = now - self._start > schedule.LONG_SECONDS
            with suppress(LimitError):  # which must not end the search
                self.take_stock(is_long or deadline.remaining() < schedule.LONG_SECONDS)
        if supervisor and (is_due or self.settled):
            reason = reasons.out_of_time(self._options.seconds, self.advice())
            supervisor.receive(self.result(None, reason))
        self._spent += time.perf_counter() - now

    def _add(self, state: SearchState, found: Iterable[Guarantee]) -> None:
        """Keep those that are the strongest of their kind, if the checker accepts them."""
        fresh = [g for g in found if not any(g is old for old in self._taken)]
        kept = dict(self._guarantees)
        for inner in fresh:
            kind = inner.against, inner.weights is None, len(inner.replies) == 1
            sign = self.problem.sides[inner.against].sign
            if kind not in kept or sign * (inner.level - kept[kind].level) > 0:
                kept[kind] = state.presolved.outer_guarantee(inner)
        if kept != self._guarantees and (
            checked := judged(
                self.problem, BoundsProof(tuple(kept.values()), self.lowerings[0].defined)
            )
        ):
            self._guarantees, self._bounds = kept, checked
        self._taken += fresh


def _against(problem: Statement, candidate: Candidate, rivals: Sequence[Candidate]) -> Candidate:
    """Let the points of other searches count as replies. A search in small units sees little."""

    def value(x: Floats, y: Floats) -> float:
        point = np.array([*x, *y])
        place = approx_place(problem, vector(point), 64) if np.isfinite(point).all() else None
        return nearest_float(problem.polynomial(*place)) if place else candidate.value

    others = [rival for rival in rivals if rival is not candidate]
    theta1 = min([candidate.theta1, *(value(rival.x, candidate.y) for rival in others)])
    theta2 = max([candidate.theta2, *(value(candidate.x, rival.y) for rival in others)])
    return replace(candidate, theta1=theta1, theta2=theta2)
