"""The cells of an .xlsx file, as text. openpyxl reads it, and is loaded only here."""

import io
import math
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import date, datetime
from fractions import Fraction
from typing import Any

from exactspp.inputs.games.cells import Row, limited, trimmed
from exactspp.inputs.games.numerals import Stored
from exactspp.inputs.messages import quoted
from exactspp.model.errors import InputError, LimitError

_MOST_UNPACKED_BYTES = 200_000_000
_MOST_DENOMINATOR = 10**4  # of a cell that is formatted as a fraction


def first_sheet(data: bytes) -> tuple[str, list[Row], list[str]]:
    """Return the name and rows of the first sheet with cells, and the names of any others."""
    try:
        import openpyxl
    except ImportError:
        raise InputError(
            "reading a workbook needs openpyxl. Install it (python -m pip install openpyxl) or "
            'the extra "xlsx", or save the sheet as CSV.'
        ) from None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _MOST_UNPACKED_BYTES:
                raise LimitError(f"the workbook unpacks to over {_MOST_UNPACKED_BYTES:,} bytes")
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles that it does not know
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=is_computed)
                for is_computed in (True, False)
            )
            with closing(values), closing(formulas):
                return _first_sheet(values, formulas)
    except InputError:
        raise
    except Exception as error:  # a damaged file fails in any of the libraries that parse it
        raise InputError(
            f"this is not an .xlsx workbook, or it is damaged: {quoted(error)}. "
            "Save the sheet again, as .xlsx or CSV."
        ) from None


def _first_sheet(values: Any, formulas: Any) -> tuple[str, list[Row], list[str]]:
    names = [
        sheet.title
        for sheet in formulas.worksheets
        if sheet.sheet_state == "visible"
        and any(cell.value is not None for cells in _lines(sheet) for cell in cells)
    ]
    if not names:
        raise InputError("there are no payoffs. No visible sheet has any cells.")
    return names[0], limited(_rows(values[names[0]], formulas[names[0]])), names[1:]


def _lines(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # which some programs state wrongly
    return sheet.iter_rows()


def _rows(values: Any, formulas: Any) -> Iterator[Row]:
    for line, (computed, written) in enumerate(
        zip(_lines(values), _lines(formulas), strict=True), 1
    ):
        for cell, source in zip(computed, written, strict=True):
            if cell.value is None and source.data_type == "f" and cell.data_type != "str":
                raise InputError(
                    f"cell {source.coordinate} has a formula, but no saved value. Open the "
                    "workbook in a spreadsheet program, and save it again."
                )
        if cells := trimmed(map(_text, computed)):
            yield Row(line, cells)


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, float) and math.isfinite(value):
        if "?/" in cell.number_format:  # so 1/3 is shown, where 0.333... is stored
            fraction = Fraction(value).limit_denominator(_MOST_DENOMINATOR)
            if math.isclose(fraction, value, rel_tol=1e-14):
                return str(fraction)
        return Stored(repr(value).removesuffix(".0"))
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    return "" if value is None else str(value)
