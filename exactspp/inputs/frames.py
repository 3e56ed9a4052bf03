"""pandas' indexes, series and data frames, read without importing it."""

import sys
from typing import Any


def is_pandas(value: Any) -> bool:
    if (pandas := sys.modules.get("pandas")) is None:
        return False
    kinds = pandas.Index, pandas.Series, pandas.DataFrame, pandas.api.extensions.ExtensionArray
    return isinstance(value, kinds)


def listed(value: Any) -> list[Any]:
    """Return the entries, or a data frame's rows. Each keeps the type of its own column."""
    if value.ndim == 1:
        return list(value.to_numpy())
    columns = [listed(column) for _, column in value.items()]
    return [list(row) for row in zip(*columns, strict=True)]


def is_default(index: Any) -> bool:
    """Return whether this is the numbering that pandas gives where the user gave no index."""
    return type(index).__name__ == "RangeIndex" and (index.start, index.step) == (0, 1)


def axis_labels(index: Any) -> list[str]:
    """Return an index as text, or nothing if it is the default."""
    if is_default(index):
        return []
    return [", ".join(map(str, key)) if isinstance(key, tuple) else str(key) for key in index]
