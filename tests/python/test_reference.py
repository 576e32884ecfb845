"""docs/python-reference.md is up to date, and describes everything that is public."""

import inspect
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import icekeys

ROOT = Path(__file__).parents[2]
SCRIPT = "scripts/python-reference.py"
PAGE = (ROOT / "docs/python-reference.md").read_text(encoding="utf-8")


def generate(root):
    return subprocess.run([sys.executable, root / SCRIPT], capture_output=True, encoding="utf-8")


def section(name):
    found = re.search(rf"^#+ `{re.escape(name)}`\n(.*?)^#", PAGE, re.MULTILINE | re.DOTALL)
    return found[1] if found else ""


def test_the_page_is_up_to_date():
    result = generate(ROOT)
    assert result.returncode == 0, result.stderr
    assert result.stdout == PAGE, f"run {SCRIPT} >docs/python-reference.md"


def test_the_page_has_all_that_the_running_package_has(direct_panel):
    """The script reads only the source, so this looks at real objects instead."""
    assert all(section(name) for name in icekeys.__all__)
    functions = {"open": icekeys.open, "open_file": icekeys.open_file}
    panel, key = direct_panel, direct_panel.keys[0]
    for instance in panel, panel.keys, key, key.view(), icekeys.Event(icekeys.EventType.UP):
        for name in (name for name in dir(instance) if not name.startswith("_")):
            kind = next((one for one in type(instance).mro() if name in vars(one)), type(instance))
            full_name = f"{kind.__name__}.{name}"
            assert section(full_name) or f"| `{name}` |" in section(kind.__name__), full_name
            if inspect.ismethod(getattr(instance, name)):
                functions[full_name] = getattr(instance, name)
    for name, function in functions.items():
        for parameter in inspect.signature(function).parameters:
            assert re.search(rf"\| `\**{parameter}` \|", section(name)), (name, parameter)
    assert all(f"| `{member.name}` |" in section("EventType") for member in icekeys.EventType)


@pytest.mark.parametrize(
    "file, before, after, culprit",
    [
        ("target.py", "  scroll: bool", "  blur: int = 0, scroll: bool", "blur"),
        ("target.py", "The vertical position of the text.", "", "valign"),
        ("target.py", "def _chosen(", "def chosen(", "Target.chosen"),
        ("target.py", "def _texts(", "def texts(", "Target.texts"),
        ("target.py", '"""A clockwise angle in degrees."""', "", "Turn"),
        ("keys.py", "self._keys = keys", "self.members = keys", "members"),
        ("events.py", 'UP = "up"', 'UP = "up"\n    TURN = "turn"', "TURN"),
    ],
    ids=["parameter", "empty description", "result", "method", "alias", "attribute", "member"],
)
def test_a_missing_description_is_refused(tmp_path, file, before, after, culprit):
    package = shutil.copytree(ROOT / "host/python/icekeys", tmp_path / "host/python/icekeys")
    (tmp_path / "scripts").mkdir()
    shutil.copy(ROOT / SCRIPT, tmp_path / SCRIPT)
    (package / file).write_bytes(
        (package / file).read_bytes().replace(before.encode(), after.encode())
    )
    result = generate(tmp_path)
    assert result.returncode != 0 and culprit in result.stderr
