import sys
from dataclasses import replace

import pytest
import sympy

import exactspp as spp


@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        ("rational", [r"a saddle point, with value $\tfrac{1}{4}$", r"\tfrac{1}{4}=0.25."]),
        ("reference", ["Multiplier polynomials", r"\lambda _{1}", "orders"]),
        ("several", ["exactly 4 saddle points", "is any one of", "Pair 2", "The cell of pair 2"]),
        ("enclosure", ["Krawczyk", "smallest real root", "0.72641420376335096650"]),
        ("radical", [r"1-\sqrt{2}", "1.4142135623730950488"]),
        ("minimum", ["global minimum", "Minimise over"]),
        ("gap", ["no saddle point", "separates the players", "Strategy 2"]),
        ("kkt", ["no saddle point", "stationarity", r"\mu _{1}"]),
        ("empty", ["$X$ is empty"]),
        ("bounds", ["Min-max", "Max-min", "The mixed value", "with weight"]),
        ("infimum", ["The infimum", "Statement 2"]),
        ("refuted", ["no saddle point of $F$ lies in the box", "strictly better"]),
        ("infeasible", ["outside its set", "fails throughout"]),
        ("quotient", [r"t_{1}=\dfrac{x^{2}-y^{2}}{x+2}", "There $t_{1}=0$", "were zero at a"]),
        ("root", [r"x\ge \sqrt{2}", "change by $e_{i}$", "radicand of $t_{2}$ were negative"]),
        ("kink", [r"\lvert x-y\rvert", "be the value of $t_{i}$ against", "separates"]),
        ("hollow", ["$X$ is empty", r"(since $t_{1}=\lvert x\rvert$)"]),
        ("excluded", ["strictly better", "The objective has a value"]),
        ("outside", ["fails or has no value", "its constraints have a value"]),
        ("maximum", ["global maximum of $F$ on $Y$", "Maximise over", r"F(\mathbf{y})="]),
        ("supremum", ["The supremum", "a value above", r"for every $\mathbf{y}\in Y$"]),
        ("no maximum", ["no global maximiser"]),
        ("minmax", ["min-max lies between", "## The design", "not part of the claim"]),
    ],
)
def test_each_kind_of_claim_is_written_up(solved, report, name, phrases):
    result = solved(name)
    text = report(result)
    assert text.split("\n\n")[1].startswith("> **Proved:**")
    for phrase in [*phrases, "## The proof", result.certificate.sha256, spp.__version__]:
        assert phrase in text


@pytest.mark.parametrize("name", ["minimum", "infimum"])
def test_a_problem_without_a_maximiser_is_not_called_a_game(solved, report, name):
    for text in report(solved(name)), str(solved(name)):
        assert not any(word in text.lower() for word in ("saddle", "maximiser", "max-min"))


@pytest.mark.parametrize("name", ["maximum", "supremum", "no maximum"])
def test_a_problem_without_a_minimiser_speaks_only_of_y(solved, report, name):
    result = solved(name)
    for text in report(result), str(result), result._repr_markdown_():
        for word in "saddle", "minim", "infimum", "min-max", "max-min", "$X$", r"\mathbf{x}":
            assert word not in text


def test_a_picture_is_drawn_for_definitions_too(solved, report):
    pytest.importorskip("matplotlib")
    for name in "quotient", "root", "kink", "maximum", "supremum", "minmax", "maxmin":
        text = report(solved(name))
        assert "![A picture" in text and "left out" not in text


def test_an_undecided_report_says_first_that_nothing_is_proved(solved, report):
    text = report(solved("undecided"))
    assert text.split("\n\n")[1] == "> **Undecided: nothing is proved**."
    assert "**unproved**" in text
    assert "Proved" not in text


def test_bounds_proved_on_the_way_do_not_change_the_verdict(solved, report):
    result = replace(solved("bounds"), status=spp.Status.UNDECIDED, method="auto", reason="time.")
    text = report(result)
    assert "nothing is proved** about whether a saddle point exists" in text
    assert "Min-max" in text


def test_a_certificate_file_is_named_in_the_command(solved, report, tmp_path):
    path = tmp_path / "my proof.json"
    solved("empty").certificate.save(path)
    text = report(path)
    assert "exactspp verify 'my proof.json'" in text
    assert "exactspp export 'my proof.json' --output Proof.v" in text and "coqc Proof.v" in text
    assert "The search" not in text


def test_a_forged_certificate_gets_no_report(solved, tmp_path):
    result = solved("rational")
    forged = spp.Certificate(result.certificate.text.replace('"x1*x2"', '"x1^2*x2"', 1))
    for source in forged, replace(result, certificate=forged):
        with pytest.raises(spp.InvalidCertificate):
            spp.write_report(source, tmp_path / "report.md")
    assert not list(tmp_path.iterdir())


def test_the_verdict_comes_from_the_certificate_and_not_from_the_result(solved, report):
    assert "Undecided" in report(replace(solved("rational"), certificate=None))
    assert "is empty" in report(replace(solved("empty"), status=spp.Status.SADDLE, claim=None))
    with pytest.raises(spp.InvalidCertificate, match="another problem"):
        report(replace(solved("rational"), certificate=solved("empty").certificate))


def test_bad_arguments_are_input_errors(solved, tmp_path):
    for source, path, message in (
        (solved("empty"), tmp_path / "report.pdf", ".md, .html or .tex"),
        (solved("empty"), None, "a path is needed"),
        (solved("gap"), tmp_path / "missing" / "report.md", "cannot write"),
        (solved("empty").problem, tmp_path / "report.md", "expected a Result"),
    ):
        with pytest.raises(spp.InputError, match=message):
            spp.write_report(source, path)


def test_a_report_does_not_replace_its_own_certificate(solved, tmp_path):
    path = tmp_path / "proof.md"
    solved("empty").certificate.save(path)
    with pytest.raises(spp.InputError, match="certificate's file"):
        spp.write_report(path, path)
    assert spp.verify(path).status == spp.Status.NO_SADDLE


def test_pictures_lie_beside_markdown_and_the_same_run_gives_the_same_files(
    solved, report, tmp_path
):
    pytest.importorskip("matplotlib")
    text = report(solved("radical"))
    (picture,) = tmp_path.glob("*.png")
    assert f"]({picture.name})" in text
    assert picture.read_bytes().startswith(b"\x89PNG")
    assert report(solved("radical")) == text


def test_without_matplotlib_the_report_says_so_once(solved, report, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert report(solved("bounds"), "html").count("exactspp[plot]") == 1
    assert not list(tmp_path.glob("*.png"))


def test_a_long_objective_is_abridged_and_says_so():
    x = sympy.symbols("x1:31")
    text = spp.Problem(sympy.expand(sum(x) ** 2), spp.space(x))._repr_markdown_()
    assert "465 terms" in text
    assert len(text) < 2000


def test_names_stay_text_in_markdown(solved, report):
    title = report(solved("awkward")).splitlines()[0]
    assert r"&lt;script&gt;" in title
    assert r"\\input\{x\} \| \*a\* \$b\$" in title
    assert title.endswith("Proved")


def test_problems_and_results_display_in_jupyter(each_result):
    assert "$$\nF(" in each_result.problem._repr_markdown_().replace("\\begin{aligned}\n&", "")
    verdict = "Undecided" if each_result.status == spp.Status.UNDECIDED else "Proved"
    assert f"> **{verdict}:" in each_result._repr_markdown_()
