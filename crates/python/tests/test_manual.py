"""The examples of the README and of docs/python.md run, and print what those say."""

import re
from pathlib import Path

import isoseis
import pytest

ROOT = Path(__file__).parents[3]
MANUAL = (ROOT / "docs/python.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_print_what_their_comments_say(page, python, command, tmp_path):
    text = (ROOT / page).read_text(encoding="utf-8")
    for kind, folder in re.findall(r"isoseis init (\w+) ([\w-]+)", text):
        assert command("init", kind, tmp_path / folder).returncode == 0
    script = "\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL))
    promised = re.findall(r"^print\(.*\)  # (.*)$", script, re.MULTILINE)
    assert len(promised) >= 2 and python(script, cwd=tmp_path).splitlines() == promised


def test_every_public_name_is_documented():
    for name in isoseis.__all__:
        assert getattr(isoseis, name).__doc__ and re.search(rf"`(isoseis\.)?{name}\b", MANUAL), name
