"""A certificate comes back whole from an HTML report, or the reader says why not."""

import re

import pytest

import exactspp as spp
from exactspp.storage.certificate import LINK_PREFIX


@pytest.fixture(scope="module")
def certificate():
    name = f'é <a href="{LINK_PREFIX}e30=">'
    return spp.solve(spp.Problem("x^2 - x", spp.space("x"), name=name)).certificate


@pytest.fixture
def page(certificate, tmp_path):
    spp.write_report(certificate, tmp_path / "report.html")
    return tmp_path / "report.html"


def test_a_page_holds_the_very_text(certificate, page):
    assert spp.Certificate.load(page) == certificate
    page.write_text(page.read_text(encoding="utf-8"), encoding="utf-16", newline="\r\n")
    assert spp.verify(page).value == -0.25


@pytest.mark.parametrize(
    ("change", "cause"),
    [("", "holds no certificates"), (r"\1 \1", "holds 2"), (r'href="\2?"', "damaged")],
)
def test_a_page_without_one_whole_certificate_is_bad_input(page, change, cause):
    text = re.sub(f'(href="({LINK_PREFIX})[^"]*")', change, page.read_text(encoding="utf-8"))
    page.write_text(text, encoding="utf-8")
    with pytest.raises(spp.InputError, match=cause):
        spp.verify(page)


@pytest.mark.parametrize("suffix", ["md", "tex"])
def test_other_reports_point_to_the_file_beside_them(certificate, tmp_path, suffix):
    spp.write_report(certificate, report := tmp_path / f"report.{suffix}")
    assert list(map(spp.Certificate.load, tmp_path.glob("*.json"))) == [certificate]
    with pytest.raises(spp.InputError, match="Checking it again"):
        spp.verify(report)


def test_a_page_is_not_overwritten_by_its_own_report(certificate, page):
    with pytest.raises(spp.InputError, match="Choose another name"):
        spp.write_report(page, page)
    assert spp.Certificate.load(page) == certificate
