"""What the tests share. They test whichever `isoseis` is imported: the one that make stages, or an installed wheel."""

import subprocess
import sys

import pytest


@pytest.fixture(scope="session")
def command():
    """Runs the package's own program."""
    from isoseis._program import PROGRAM

    def run(*arguments):
        return subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, encoding="utf-8")

    return run


@pytest.fixture(scope="session")
def examples(tmp_path_factory, command):
    """The example jobs, in a folder whose name has spaces and accents."""
    folder = tmp_path_factory.mktemp("jobs") / "Peta gémpa 東"
    for kind in "scenario", "hazard":
        assert command("init", kind, folder / kind).returncode == 0
    return folder


@pytest.fixture
def scenario(examples):
    return examples / "scenario" / "scenario.toml"


@pytest.fixture
def hazard(examples):
    return examples / "hazard" / "hazard.toml"


@pytest.fixture
def python():
    """Runs a script in an interpreter of its own, and gives what it printed."""

    def run(script, *arguments, cwd=None):
        line = [sys.executable, "-X", "utf8", "-c", script, *map(str, arguments)]
        done = subprocess.run(line, capture_output=True, encoding="utf-8", cwd=cwd, timeout=600)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run
