"""The folders show the design: a room imports only from those before it, and so does a file."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import exactspp

ORDER = [
    "version",
    "model",
    "checker",
    "storage",
    "schedule",
    "algebra",
    "inputs",
    "recognition",
    "kkt",
    "moments",
    "local",
    "presolve",
    "prover.identities",
    "prover",
    "search",
    "questions",
    "reports.formats",
    "reports",
    "coq",
    "public",
    "__init__",
    "cli",
    "__main__",
]
TRUSTED = ["model", "checker"]
ROOT, TESTS = Path(exactspp.__file__).parent, Path(__file__).parent
FILES = {".".join(p.relative_to(ROOT).with_suffix("").parts): p for p in ROOT.rglob("*.py")}
TREES = {module: ast.parse(path.read_text(encoding="utf-8")) for module, path in FILES.items()}


def room(module):
    return next(name for name in ORDER if f"{module}.".startswith(f"{name}."))


def imported_names(module):
    """Every import counts, also inside a function or for type checking."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def imported_files(module):
    for name in imported_names(module):
        package, *parts = name.split(".")
        options = [parts, [*parts, "__init__"], parts[:-1], [*parts[:-1], "__init__"]]
        if package == "exactspp":
            yield next(file for file in map(".".join, options) if file in FILES)


def test_every_file_has_a_room_on_the_map():
    assert set(map(room, FILES)) == set(ORDER)
    page = (TESTS.parent / "docs" / "code-map.md").read_text(encoding="utf-8")
    names = [f"{n}.py" if n in FILES else f"{n.replace('.', '/')}/" for n in ORDER[:-1]]
    assert [name for name in names if f"`{name}`" not in page] == []


@pytest.mark.parametrize("name", ORDER)
def test_imports_go_one_way(name):
    used = {room(file) for m in FILES if room(m) == name for file in imported_files(m)}
    assert used <= set(ORDER[: ORDER.index(name) + 1])


def test_no_files_import_each_other():
    graph = {module: set(imported_files(module)) for module in FILES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(FILES)


def test_the_trusted_code_stands_on_flint_alone():
    modules = [module for module in FILES if room(module) in TRUSTED]
    packages = {name.split(".")[0] for m in modules for name in imported_names(m)}
    assert packages - sys.stdlib_module_names == {"exactspp", "flint"}
    assert {room(file) for m in modules for file in imported_files(m)} == set(TRUSTED)
    # `python -O` would remove it.
    assert not any(isinstance(n, ast.Assert) for m in modules for n in ast.walk(TREES[m]))


@pytest.mark.parametrize(
    "name",
    [
        "rules",
        "points",
        "facts",
        "refutation",
        "positivity",
        "wording",
        "completeness",
        "directions",
        "rivalry",
    ],
)
def test_the_rules_leave_the_budget_to_the_arithmetic(name):
    assert not {"model.budget", "model.costs"} & set(imported_files(f"checker.{name}"))


def test_the_command_verify_loads_the_trusted_rooms_whole_and_no_other():
    code = "import sys; from exactspp.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", code, "verify", TESTS / "release" / "v1" / "saddle.json"]
    words = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    loaded = {word.removeprefix("exactspp.") for word in words if word.startswith("exactspp.")}
    assert set(map(room, loaded)) == {*TRUSTED, "version", "storage", "cli"}
    assert {m.removesuffix(".__init__") for m in FILES if room(m) in TRUSTED} <= loaded


def test_the_precision_is_set_only_under_its_lock():
    blocks = (node for tree in TREES.values() for node in ast.walk(tree) if type(node) is ast.With)
    managers = [[ast.unparse(item) for item in block.items] for block in blocks]
    setting = [items for items in managers if any(m.startswith("precision(") for m in items)]
    assert setting and all(items[0] == "LOCK" for items in setting)


def test_one_module_solves_linear_programs():
    texts = {module: path.read_text(encoding="utf-8") for module, path in FILES.items()}
    users = [module for module, text in texts.items() if "highspy" in text or "linprog" in text]
    assert users == ["moments.linear"]


def test_each_file_of_the_prover_has_its_tests():
    sources = [p.relative_to(ROOT) for p in (ROOT / "prover").rglob("[!_]*.py")]
    assert [p for p in sources if not (TESTS / p.with_name(f"test_{p.name}")).exists()] == []


def test_the_public_names_all_load():
    assert all(getattr(exactspp, name).__doc__ for name in exactspp.__all__)
