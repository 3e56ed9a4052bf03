"""Why a search ended without an answer, in words."""

from collections.abc import Sequence

INTERRUPTED = "the search was interrupted."


def out_of_time(seconds: float, advice: str = "") -> str:
    return f"the time limit of {seconds:g} s was not enough. Try a longer one. {advice}".rstrip()


def too_large(cause: str = "out of memory") -> str:
    return f"the proof would be too large ({cause}). Try a smaller problem."


def crashed(code: int | None) -> str:
    return (
        f"the search broke down: its process ended with status {code}. It may have lacked memory."
    )


def advice(
    question: str, has_candidate: bool, unbounded: Sequence[str], empty: Sequence[str]
) -> str:
    """Return what may help, given the variables that seem unbounded and the sets with no point."""
    if empty:
        return f"No point of {' or '.join(empty)} was found, so check its constraints."
    sentences = []
    if unbounded:
        more = f" and {len(unbounded) - 3} more" if len(unbounded) > 3 else ""
        sentences.append(
            f"Bounds on {', '.join(unbounded[:3])}{more} may help, if the model has any."
        )
    if question == "bounds":
        sentences.append("A larger tolerance needs less work.")
    elif has_candidate:
        sentences.append("`bounds` with a wide tolerance needs no exact point.")
    return " ".join(sentences)


def maybe_undefined(doubt: str) -> str:
    return (
        "the objective must have a value wherever the constraints are met, and it was neither "
        f"proved nor refuted that {doubt} there. Narrower constraints may help."
    )
