"""Before 3.11.5, Python matches a possessive quantifier on a group wrongly, and may never return.

Debian 12 has 3.11.2. A possessive quantifier on one character or class is safe, as is `(?>(?:...)*)`.
"""

import ast
import re
from importlib import import_module
from pathlib import Path

import pytest

from yinyi_pipeline.patterns import deferred

ROOT = Path(__file__).parents[1]
FOLDERS = ["yinyi", "workers", "crawler", "lexicon", "pipeline", "benchmarks"]
# A closing bracket, or a piece that an f-string fills in, and then a possessive quantifier.
POSSESSIVE_GROUP = re.compile(r"(?:(?<!\\)\)|\0)(?:[*+?]|\{[\d,\0]+\})\+")


def faulty_strings(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.JoinedStr):
            text = "".join(part.value if isinstance(part, ast.Constant) else "\0" for part in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str | bytes):
            text = node.value if isinstance(node.value, str) else node.value.decode("latin-1")
        else:
            continue
        if POSSESSIVE_GROUP.search(text):
            yield node.lineno


@pytest.mark.parametrize("source", ["'(?:ab?c)*+'", "b'(a|b)++'", "f'(?:{a}){{0,9}}+'", "f'{group}?+'"])
def test_the_faulty_kind_is_recognised(source):
    assert list(faulty_strings(source))


def test_no_pattern_has_a_possessive_group():
    paths = [path for folder in FOLDERS for path in (ROOT / folder).rglob("*.py")]
    assert len(paths) > 100
    assert [f"{path}:{line}" for path in paths for line in faulty_strings(path.read_text("utf-8"))] == []


def test_every_deferred_pattern_compiles():
    paths = [path for folder in FOLDERS[1:-1] for path in (ROOT / folder).rglob("*.py")]
    modules = [
        import_module(".".join(path.relative_to(ROOT).with_suffix("").parts[1:]))
        for path in paths
        if "import deferred" in path.read_text("utf-8")
    ]
    kind = type(deferred(""))
    patterns = [value for module in modules for value in vars(module).values() if isinstance(value, kind)]
    assert len(patterns) > 50
    assert all(pattern.groups >= 0 for pattern in patterns)
