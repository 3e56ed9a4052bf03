import html
import json
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

import exactspp as spp

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")

# A report may run no script, so a page around it takes the measurements.
MEASURE = """<script>
onload = () => {
  const found = {};
  for (const frame of document.querySelectorAll("iframe")) {
    const page = frame.contentDocument, root = page.documentElement;
    const top = node => node.getBoundingClientRect().top;
    const fractions = [...page.querySelectorAll("mfrac")];
    found[frame.name] = {
      title: page.querySelector("h1").textContent,
      scripts: page.scripts.length,
      fits: root.scrollWidth <= root.clientWidth,
      fractions: fractions.length,
      stacked: fractions.every(f => top(f.children[0]) < top(f.children[1])),
      pictures: [...page.images].every(image => image.naturalWidth > 0),
    };
  }
  document.body.textContent = JSON.stringify(found);
};
</script>"""


def test_a_report_is_one_file_that_loads_nothing(solved, report, tmp_path):
    source = report(solved("awkward"), "html")
    assert [path.name for path in tmp_path.iterdir()] == ["report.html"]
    assert not re.search(r'<script|<link|url\(|(href|src)=(?!"data:)', source)


@pytest.mark.skipif(not CHROMIUM, reason="chromium is absent")
def test_chromium_typesets_it(solved, tmp_path):
    results = {
        name: solved(name) for name in ("rational", "enclosure", "bounds", "awkward", "quotient")
    }
    results["digits"] = replace(solved("radical"), digits=1000)
    frames = ""
    for name, result in results.items():
        spp.write_report(result, tmp_path / "report.html")
        source = html.escape((tmp_path / "report.html").read_text(encoding="utf-8"))
        frames += f'<iframe name="{name}" width="700" srcdoc="{source}"></iframe>'
    page = tmp_path / "page.html"
    page.write_text(f'<meta charset="utf-8">{MEASURE}<body>{frames}', encoding="utf-8")
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    options += [f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom"]
    run = subprocess.run(
        [CHROMIUM, *options, page.as_uri()], capture_output=True, encoding="utf-8", timeout=300
    )
    found = json.loads(html.unescape(re.search(r"<body>(\{.*\})</body>", run.stdout)[1]))
    assert found.keys() == results.keys()
    for name, seen in found.items():
        assert seen["fits"] and seen["stacked"] and seen["pictures"], name
        assert seen["scripts"] == 0
    assert found["rational"]["fractions"] > 0
    assert "<script>alert(1)</script> \\input{x} | *a*" in found["awkward"]["title"]
