"""The folders show the design: a package imports only from those before it."""

import ast
from pathlib import Path

import pytest

import exactspp

ORDER = ["model", "checker", "kkt", "moments", "prover", "search", "reports"]
ROOT = Path(exactspp.__file__).parent
# A result prints itself through reports/, which it loads only then.
DISPLAY_HOOKS = ("__str__", "_repr_")


def imports(node):
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.ImportFrom):
            yield from (f"{child.module}.{alias.name}" for alias in child.names)
        elif isinstance(child, ast.Import):
            yield from (alias.name for alias in child.names)
        elif not (isinstance(child, ast.FunctionDef) and child.name.startswith(DISPLAY_HOOKS)):
            yield from imports(child)


def trees(package):
    return [ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / package).rglob("*.py")]


def test_every_folder_has_a_place():
    assert {path.parent.name for path in ROOT.glob("*/__init__.py")} == set(ORDER)


@pytest.mark.parametrize("package", ORDER)
def test_imports_go_one_way(package):
    names = [name.split(".") for tree in trees(package) for name in imports(tree)]
    used = {parts[1] for parts in names if parts[0] == "exactspp" and parts[1:]}
    assert not used & {*ORDER[ORDER.index(package) + 1 :], "cli"}


@pytest.mark.parametrize("package", ["model", "checker"])
def test_trusted_code_survives_python_dash_o(package):
    assert not any(isinstance(n, ast.Assert) for tree in trees(package) for n in ast.walk(tree))


def test_the_public_names_all_load():
    assert all(getattr(exactspp, name).__doc__ for name in exactspp.__all__)
