"""The examples of docs/python.md run, and print what it says."""

import re
from pathlib import Path

import isoseis

MANUAL = (Path(__file__).parents[3] / "docs" / "python.md").read_text(encoding="utf-8")


def test_the_examples_print_what_their_comments_say(python, command, tmp_path):
    for kind, folder in re.findall(r"^ +isoseis init (\w+) (\w+)$", MANUAL, re.MULTILINE):
        assert command("init", kind, tmp_path / folder).returncode == 0
    script = "\n".join(re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL))
    promised = re.findall(r"^print\(.*\)  # (.*)$", script, re.MULTILINE)
    assert len(promised) >= 4 and python(script, cwd=tmp_path).splitlines() == promised


def test_every_public_name_is_documented():
    for name in isoseis.__all__:
        assert getattr(isoseis, name).__doc__ and re.search(rf"`(isoseis\.)?{name}\b", MANUAL), name
