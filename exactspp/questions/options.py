"""The options that all questions share, checked before any work starts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any

from exactspp.inputs.digits import require_digits
from exactspp.model.errors import InputError
from exactspp.moments import solvers


@dataclass(frozen=True)
class Options:
    """As the arguments of `solve`. Making one raises `InputError` for a bad value."""

    digits: int = 20
    method: str = "auto"
    solver: str | None = None
    time_limit: float | None = 300

    def __post_init__(self) -> None:
        if self.method not in ("auto", "reference"):
            raise InputError(f'method must be "auto" or "reference", not {self.method!r}')
        require_digits(self.digits)
        limit = math.inf if self.time_limit is None else self.time_limit
        if isinstance(limit, bool) or not isinstance(limit, Real) or not limit > 0:
            raise InputError(f"the time limit must be a positive number of seconds, not {limit!r}")
        if self.solver is not None:
            solvers.installed(self.solver)

    @classmethod
    def named(cls, options: Mapping[str, Any]) -> "Options":
        known = [option.name for option in fields(cls)]
        for name in options:
            if name not in known:
                raise InputError(
                    f"{name} is not an option of solve. Choose from: {', '.join(known)}."
                )
        return cls(**options)

    @property
    def seconds(self) -> float:
        return math.inf if self.time_limit is None else float(self.time_limit)
