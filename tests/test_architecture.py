import ast
import importlib

import pytest

FORBIDDEN = {
    "permittivity": {"propagation", "scenarios", "tools", "yaml", "pandas", "pathlib", "rich"},
    "propagation": {"scenarios", "tools", "yaml", "pandas", "pathlib", "rich"},
    "scenarios": {"tools", "benchmarks"},
}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            yield node.module.split(".")[0]


@pytest.mark.parametrize("package", FORBIDDEN)
def test_imports_run_one_way(root, package):
    found = {name for path in (root / package).rglob("*.py") for name in imported(path)}
    assert "numpy" in found
    assert not found & FORBIDDEN[package]


@pytest.mark.parametrize("package", [*FORBIDDEN, "propagation.itu"])
def test_every_public_name_exists_and_is_explained(package):
    module = importlib.import_module(package)
    assert all(getattr(module, name).__doc__ for name in module.__all__)
