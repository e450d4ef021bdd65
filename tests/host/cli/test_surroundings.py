"""Commands among awkward pipes, terminals and paths."""

import os
import subprocess
import sys

import pytest

import specbridge
from tests.support import band


@pytest.fixture(autouse=True)
def files(workdir):
    specbridge.write([band(name="人参"), band(300, name="other")], "a.csv")
    with specbridge.Library("lib.db", create=True) as library:
        library.add(specbridge.read("a.csv"))


def identify(*options, stdout=subprocess.PIPE, **environment):
    command = [sys.executable, "-m", "specbridge", "identify", "a.csv", "--library", "lib.db"]
    return subprocess.run(
        [*command, *options], stdout=stdout, stderr=subprocess.PIPE, env=os.environ | environment
    )


def test_a_closed_pipe_costs_no_file(workdir):
    reader, writer = os.pipe()
    os.close(reader)
    done = identify("--plot", "hits.svg", stdout=writer, PYTHONUNBUFFERED="1")
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")
    assert (workdir / "hits.svg").exists()


def test_an_ascii_terminal_keeps_names_apart():
    text = identify(PYTHONIOENCODING="ascii").stdout.decode()
    assert r"match, \u4eba\u53c2" in text
    assert "0.0 deg is within" in text


def test_a_path_that_the_system_refuses_gets_one_line(cli):
    assert cli("convert a.csv -o", "x" * 300 + ".csv", code=1).err.count("\n") == 1


@pytest.mark.parametrize("command", ["process --smooth 7", "similarity --reference other"])
def test_a_result_never_replaces_its_own_input(cli, workdir, command):
    assert "also an input" in cli(command, "a.csv", "-o", "a.csv", "--force", code=1).err
    (workdir / "old.csv").touch()
    assert "exists" in cli(command, "a.csv", "--plot", "p.svg", "-o", "old.csv", code=1).err
    assert not (workdir / "p.svg").exists()


def test_a_reference_that_looks_like_transmittance_is_added_with_a_warning(cli):
    specbridge.write(band().replace(y=99 * 10 ** -band().y, y_unit="not_stated"), "t.csv")
    assert "looks like transmittance" in cli("library add lib.db t.csv").err
    assert not cli("library add lib.db t.csv --replace --y-unit %T").err


def test_a_name_in_another_encoding_gets_one_line(cli):
    assert cli("library add lib.db a.csv --name", "caf\udce9", code=1).err.count("\n") == 1


def test_warnings_stay_out_of_the_json_when_standard_error_is_closed(cli, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", None)
        assert len(cli("cluster a.csv --json").json) == 2
