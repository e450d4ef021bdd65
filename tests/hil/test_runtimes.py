"""Which interpreter runs the virtual board."""

import sys

import pytest

import specbridge
from specbridge_hil.boards import runtimes
from tests.support import posix_only


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Starts with no MicroPython. `exit_code` is how the one on the PATH answers the probe."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(runtimes, "find_spec", lambda name: None)

    def install(exit_code):
        monkeypatch.setattr(runtimes, "find_spec", lambda name: name == "micropython_unix")
        program = tmp_path / "micropython"
        program.write_text(f"#!/bin/sh\nexit {exit_code}\n")
        program.chmod(0o755)
        return str(program)

    return install


@posix_only("a shell script")
def test_the_path_is_preferred_to_the_extra(install):
    program = install(exit_code=0)
    assert runtimes.find_micropython() == [program]


@posix_only("a shell script")
def test_a_micropython_that_cannot_run_the_firmware_is_passed_over(install):
    install(exit_code=1)
    assert runtimes.find_micropython() == [sys.executable, "-m", "micropython_unix"]


def test_without_micropython_the_demo_runs_and_says_on_what(install, cli):
    out = cli("demo").out
    assert "CPython" in out
    assert "piroxicam" in out


def test_asking_for_an_absent_micropython_says_where_to_get_it(install):
    with pytest.raises(specbridge.InputError, match=r"on the PATH.*conda-forge"):
        specbridge.connect("sim://ultrospec2000?runtime=micropython")
