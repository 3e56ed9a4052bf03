"""A table with two plausible readings is never read in silence, however it was saved."""

import csv
import io
import warnings

import openpyxl
import pytest
from inputs.games.reading import payoffs

import exactspp as spp

pytestmark = pytest.mark.filterwarnings("error")

YEARS = "Shop,2031,2030,2029\nTea,4,-2,1\nJam,1,3,-5"
DOUBTFUL = {
    YEARS: r'line 1 \("2031, 2030, 2029"\) was read as payoffs.*--labels both.*--labels rows',
    "Seller,$5,$7\nCheap,0,2\nDear,-2,0": "could label the columns",
    "Day,Rain,Sun\n17,3,-2\n9,-1,1": r'column 1 \("17, 9"\).*could label the rows',
    "0,1,2\n3,-4,5": "line 1 .*--labels columns.*--labels none",
    "1,7,2\n2,-4,5\n3,0,1": "column 1 .*--labels rows.*--labels none",
    "l,2,5\n-1,3,1\n4,0,2": 'were read as labels, only because the corner is "l"',
    ",1,1\n2,3,4": "only because the corner is empty",
    ",a,b,Maximin\nu,2,-1,-1\nv,0,4,0": '"Maximin".* is the minimum of the other columns',
    ",a,b\nu,2,-1\nv,0,4\nMax,2,4": '"Max".* is the maximum of the other rows',
    ",a,b,Expected\nu,2,-1,7\nv,0,4,1": 'the column "Expected" was read as a strategy',
    "2,-1,1\n0,4,4": "column 3 was read as a strategy, but is the sum",
    ",a,b,Min\nu,2,-1,-1\nv,0,4,0\nMax,2,4,7": '"Min" was read as a strategy.*"Max" was read',
    ",a,b,c,Average\nu,2,-1,0,0.33\nv,0,4,1,1.67": '"Average" was read as a strategy',
    ",a,b\nu,2,-1\nv,0,4\nP(state),0.25,0.75": 'the row "P.state." was read as a strategy',
    "Returns,in percent\nShop,2031,2030\nTea,4,-2\nJam,1,3": r'"2031, 2030"\).*could be years',
    ",Year,Tea,Jam\n0,2030,4,-2\n1,2031,1,3": r'"2030, 2031"\).*could be years',
    "2030,4,-2\n2031,1,3": "column 1 .*could label the rows",
    ',Hold,Fold\nHold,"2,2","0,3"\nFold,3,"1,1"': r"two players.*write \(2,2\)",
    ",a,b\nu,3.2,5\nv,0.5,1.4": r"two players.*write \(3,2\)",
    ",me,you,me,you\nu,2,5,1,0\nv,0,4,3,3": 'several columns have the label "me"',
    "2,-2,-1,1\n0,0,4,-4": 'the columns come in pairs that add up to "0"',
    ',Hold,Fold\nHold,"2,2","0,3"\nFold,"3,1","1,1"': r"two players\. Write 2\.2 or \(2,2\)",
}
PLAIN = [
    "3,-1,0\n-2,4,5",
    ",a,b\nu,2,-1\nv,0,4",
    "Me,a,b\nu,2,-1\nv,0,4",
    ",2031,2030\nu,2,-1\nv,0,4",
    ",0,1\n0,2,-1\n1,0,4",
    "1,-1\n-1,1",
    "1,0\n0,1",
    "0.5,0.2\n0.1,0.7",
    ",a,b,c,Row average\nu,2,-1,0,0.333333333333333\nv,0,4,1,1.66666666666667",
    "0,-1,1\n1,0,-1\n-1,1,0",
    ",a,b,Total\nu,2,-1,1\nv,0,4,4",
]


def delimited(rows, encoding="utf-8", **dialect):
    csv.writer(text := io.StringIO(), **dialect).writerows(rows)
    return text.getvalue().encode(encoding)


def workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([int(c) if c.lstrip("-").isdigit() else c or None for c in row])
    book.save(data := io.BytesIO())
    return data.getvalue()


SAVED = {
    "commas.csv": lambda rows: delimited(rows, "utf-8-sig"),
    "semicolons.csv": lambda rows: delimited(rows, "cp1252", delimiter=";"),
    "quoted.csv": lambda rows: delimited(rows, quoting=csv.QUOTE_ALL),
    "padded.csv": lambda rows: delimited([*([*row, "", ""] for row in rows), ["", ""]]),
    "unicode.txt": lambda rows: delimited(rows, "utf-16", delimiter="\t"),
    "book.xlsx": workbook,
}


@pytest.fixture(params=SAVED)
def read(request, tmp_path):
    def read(source, **options):
        path = tmp_path / request.param
        path.write_bytes(SAVED[request.param](list(csv.reader(io.StringIO(source)))))
        return spp.load(path, **options)

    return read


@pytest.mark.parametrize(("source", "doubt"), DOUBTFUL.items())
def test_a_doubt_names_its_place_and_cure(read, source, doubt):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        read(source)
    with pytest.warns(UserWarning, match=doubt):
        warnings.warn(" ".join(str(warning.message) for warning in caught), stacklevel=1)
    assert {warning.filename for warning in caught} == {__file__}


@pytest.mark.parametrize("source", PLAIN)
def test_a_plain_table_raises_no_doubt(read, source):
    assert len(payoffs(read(source))) > 1


@pytest.mark.parametrize(
    ("source", "labels", "expected"),
    [
        (YEARS, "both", [[4, -2, 1], [1, 3, -5]]),
        (YEARS, "rows", [[2031, 2030, 2029], [4, -2, 1], [1, 3, -5]]),
        ("Day,Rain,Sun\n17,3,-2\n9,-1,1", "both", [[3, -2], [-1, 1]]),
        ("Day,Rain,Sun\n17,3,-2\n9,-1,1", "columns", [[17, 3, -2], [9, -1, 1]]),
        ("0,1,2\n3,-4,5", "none", [[0, 1, 2], [3, -4, 5]]),
        ("0,1,2\n3,-4,5", "columns", [[3, -4, 5]]),
        ("0,1,2\n3,-4,5", "rows", [[1, 2], [-4, 5]]),
        ("0,1,2\n3,-4,5", "both", [[-4, 5]]),
    ],
)
def test_the_option_labels_settles_it(read, source, labels, expected):
    assert payoffs(read(source, labels=labels)) == expected


@pytest.mark.parametrize(
    ("source", "labels", "message"),
    [
        ("l,2\n3,4", "none", '"l" is not a number'),
        ("a,b\n3,4", "rows", "the columns have no labels"),
        ("1,2", "columns", "no payoffs below the labels"),
        ("1,2", "top", 'must be "both", "rows", "columns" or "none"'),
    ],
)
def test_labels_that_cannot_be_right_are_refused(read, source, labels, message):
    with pytest.raises(spp.InputError, match=message):
        read(source, labels=labels)
