from fractions import Fraction

import pytest
from inputs.games.reading import payoffs

import exactspp as spp
from exactspp.inputs.games import spreadsheet
from exactspp.model import limits

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # test_doubts.py has those

PLAIN = [[3, -1, 0], [-2, 4, 5]]
ROWS, COLUMNS = ("Up", "Down"), ("Left", "Mid", "Right")
LABELLED = ",Left,Mid,Right\nUp,3,-1,0\nDown,-2,4,5\n"


@pytest.fixture
def read(tmp_path):
    def read(source, encoding="utf-8", name="game.csv"):
        (tmp_path / name).write_bytes(source.encode(encoding))
        return spp.load(tmp_path / name)

    return read


@pytest.mark.parametrize(
    ("source", "columns", "rows", "name"),
    [
        ("3,-1,0\n-2,4,5", (), (), None),
        ("  3 -1  0\n -2  4  5\n", (), (), None),
        (LABELLED, COLUMNS, ROWS, None),
        ("Strategy" + LABELLED, COLUMNS, ROWS, None),
        ("Me" + LABELLED, COLUMNS, ROWS, None),
        (LABELLED[1:], COLUMNS, ROWS, None),
        (LABELLED.replace(",", "\t"), COLUMNS, ROWS, None),
        (LABELLED.replace("\n", ",,\r\n\r\n"), COLUMNS, ROWS, None),
        (LABELLED.replace(",", " ; ").replace("-", "−"), COLUMNS, ROWS, None),
        ("sep=;\n" + LABELLED.replace(",", ";"), COLUMNS, ROWS, None),
        ("Duel\n" + LABELLED, COLUMNS, ROWS, "Duel"),
        ("Duel,,,\n,,,\nin points,,,\n" + LABELLED, COLUMNS, ROWS, "Duel"),
        ("Duel, at dawn\n" + LABELLED, COLUMNS, ROWS, "Duel, at dawn"),
        ("Duel, 1804\n" + LABELLED, COLUMNS, ROWS, "Duel, 1804"),
        ("1804,,,\n" + LABELLED, COLUMNS, ROWS, "1804"),
        ("Duel; at dawn\n3,-1,0\n-2,4,5", (), (), "Duel; at dawn"),
        ("Duel, at dawn;;\n3;-1;0\n-2;4;5", (), (), "Duel, at dawn"),
        ("Duel\n,,Left,Mid,Right\n,Up,3,-1,0\n,Down,-2,4,5", COLUMNS, ROWS, "Duel"),
        (",,Bob\n,,Left,Mid,Right\nAnn,Up,3,-1,0\n,Down,-2,4,5", COLUMNS, ROWS, "Bob"),
        ("Left,Mid,Right\n3,-1,0\n-2,4,5", COLUMNS, (), None),
        ("Up,3,-1,0\nDown,-2,4,5", (), ROWS, None),
        (",0,1,2\n0,3,-1,0\n1,-2,4,5", ("0", "1", "2"), ("0", "1"), None),
        ("A\\B,7,8,x\nUp,3,-1,0\nDown,-2,4,5", ("7", "8", "x"), ROWS, None),
        ("Bid,1,2,3\n10,3,-1,0\n20,-2,4,5", ("1", "2", "3"), ("10", "20"), None),
        ('"V1","V2","V3"\n"1",3,-1,0\n"2",-2,4,5', ("V1", "V2", "V3"), ("1", "2"), None),
        (',"a,b" ,"c""","d\ne"\nx;y,"3",-1,0\nz,-2,4,5', ("a,b", 'c"', "d\ne"), ("x;y", "z"), None),
        (LABELLED + "Total,1,3,5", COLUMNS, ROWS, None),
        (
            ",Left,Mid,Right,Row min\nUp,3,-1,0,-1\nDown,-2,4,5,-2\nCol max,3,4,5,",
            COLUMNS,
            ROWS,
            None,
        ),
        ('"(3,-3)","(-1, 1)","(0,0)"\n"(-2,2)","(4,-4)","(5,-5)"', (), (), None),
        ("3,2;-1,6;0,5\n-2,7;4,1;(5,0)", (), (), None),
    ],
)
def test_layouts(read, source, columns, rows, name):
    problem = read(source)
    labels = (*(columns or [""] * 3), *(rows or [""] * 2)) if columns or rows else ()
    assert (payoffs(problem), problem.labels, problem.name) == (PLAIN, labels, name)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("3,1\n0,2", [[3, 1], [0, 2]]),
        ("0,1\n1,0", [[0, 1], [1, 0]]),
        ("7", [[7]]),
        ("Only\n1.5\n2", [["1.5"], [2]]),
        (",Only\na,1\nb,2", [[1], [2]]),
        ("a;1,5\nb;2,5", [["1.5"], ["2.5"]]),
        ("sep=;\n1,5\n2", [["1.5"], [2]]),
        ("1,5;-2,25\n0;1e-3", [["1.5", "-2.25"], [0, "0.001"]]),
        ("1.5;2\n1.234;1", [["1.5", 2], ["1.234", 1]]),
        ("1.234;0,5\n1.234.567,8;1,5E+2", [[1234, "0.5"], ["1234567.8", 150]]),
        ("1,234;2", [["1.234", 2]]),
        ("1.234,2", [["1.234", 2]]),
        ('"1,234",0.5', [[1234, "0.5"]]),
        ('"1,5","2,25"', [["1.5", "2.25"]]),
        ("1\u202f234,5;1'000", [["1234.5", 1000]]),
        ("1/3,-12.5%,+.5, 2 / 7", [["1/3", "-1/8", "1/2", "2/7"]]),
        ("-1 1/2,- 1/4,１２．５", [["-3/2", "-1/4", "12.5"]]),
        ('"$1,200.50",-$3,($4.00)', [["1200.5", -3, -4]]),
        ('"$1,000",($200)', [[1000, -200]]),
        ("a,b\n1,2\n4,5\n7,8", [[1, 2], [4, 5], [7, 8]]),
        (",a,All\nu,1,5\nAll,2,3", [[1, 5], [2, 3]]),
        (",a,b\nMin,1,5\nMax,2,3", [[1, 5], [2, 3]]),
    ],
)
def test_numbers(read, source, expected):
    assert payoffs(read(source)) == [list(map(Fraction, row)) for row in expected]


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "cp1252"]
)
def test_encodings(read, encoding, caplog):
    problem = read("Café;Thé\r\n1,5;2\r\n", encoding, "GAME.CSV")
    assert (problem.names, problem.labels[:2]) == (
        ("column_Café", "column_Thé", "row1"),
        ("Café", "Thé"),
    )
    assert not caplog.records


@pytest.mark.parametrize(
    ("label", "encoding"), [("Камень", "cp1251"), ("グー、", "shift_jis"), ("Süd", "cp850")]
)
def test_other_code_pages_keep_the_numbers_and_warn(read, label, encoding, caplog):
    assert payoffs(read(LABELLED.replace("Up", label), encoding)) == PLAIN
    assert "labels may be garbled" in caplog.text


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("", "no payoffs"),
        ("a,b\nc,d", 'line 2: "d" is not a number'),
        ("1.234;2\n3;4", 'line 1, column 1: "1.234" can have .*thousands.*"1.2340" or "1234"'),
        ('5,"1,234"\n3,4', 'column 2: "1,234" can have a decimal mark or'),
        ("1,234\t2", "thousands separator"),
        ("1.5;2,5", '"2,5" has another decimal mark than "1.5"'),
        ("1,5\n2\n3,5", 'line 1: "1,5" can be one number or several'),
        ("1,5\n2,05", 'line 2: "2,05" can be one number or several'),
        ("1,,2\n3,4,5", "line 1, column 2: a payoff is missing"),
        ("1,2,3\n\n4,-5", "line 3, column 3: a payoff is missing"),
        ("1,2\n3,4,5", "line 2 has 3 cells, and line 1 has 2"),
        (",a,b\nx,1,5,2\ny,3,4,5", "line 2 has 4 cells, and line 1 has 3"),
        ("a,b,c\n,1,2\n3,4,5", "line 2, column 1: a payoff is missing"),
        (",a,b\nx,1,2\n,3,4", "line 3: this row has no label"),
        (",a,b\nx,one,two\ny,3,4", 'line 2, column 2: "one" is not a number'),
        ("NA,NA\n1,2", '"NA" is not a number'),
        ("1,2\nl,4", 'line 2, column 1: "l" is not a number'),
        ("1,x\n3,4", '"x" is not a number'),
        ("1,01-Mar\n3,4", "is a date"),
        ("1,1/0", "divides by zero"),
        ("$1,€2", "one currency"),
        (",a,b\nx,1,5,2,5\ny,3,5,0,5", "line 2 has 5 cells, and line 1 has 3"),
        ('"3,3","0,5"\n"5,0","1,1"', "a decimal or the payoffs of two players"),
        ("(1,-1),(0,0)\n(2,-2),(3,-3)", "pair of payoffs"),
        ('"(1,1)","(0,3)"', "not constant-sum.*line 1, column 1.*line 1, column 2"),
        ("1,0;0,1\n0,1;1,0", "a decimal or the payoffs of two players"),
        (LABELLED + "Total,1,3,6", 'line 4: "Total" can be a strategy or a summary'),
        ('"a,1,2\n"b",3,4', "line 1: this is not valid CSV"),
    ],
)
def test_messages(read, source, message):
    with pytest.raises(spp.InputError, match=f"game.csv: .*{message}"):
        read(source)


@pytest.mark.parametrize(
    "source",
    [
        "1\n" * 5_000,
        "1," * 100_000,
        "1e100000",
        "\n".join(",".join(f"1/{10**60 + 100 * i + j}" for j in range(60)) for i in range(60)),
    ],
    ids=["rows", "columns", "digits", "denominators"],
)
def test_limits(read, source):
    with pytest.raises(spp.LimitError):
        read(source)


def test_payoffs_are_counted_before_they_are_read(read, monkeypatch):
    monkeypatch.setattr(limits, "TERMS", 30)
    assert len(payoffs(read("7,0,0.0,0/1,0e1,-0,0,3\n" * 8))) == 8
    monkeypatch.setattr(spreadsheet, "read_numbers", lambda *_: pytest.fail("they were read"))
    with pytest.raises(spp.LimitError, match="limit of 30 payoffs that are not zero"):
        read("7,1,0.1,1/2,1e0,-4,5,3\n" * 8)
