"""Who may reach the workbench, and what the page may ask of it."""

import ast
import os
import signal
import socket
import subprocess
import sys
from urllib.request import urlopen

import pytest

from specbridge import InputError
from specbridge.formats import limits
from specbridge.workbench.fields import Fields
from specbridge.workbench.routes import ROUTES
from specbridge.workbench.wording import IN_THE_PAGE
from tests.support import ROOT

HOST = ROOT / "host/specbridge"


def test_nothing_is_served_without_the_token(serve):
    served = serve()
    assert served.host.startswith("127.0.0.1:")
    asked = [(route.path, "POST" if "POST" in route.methods else "GET") for route in ROUTES]
    asked += [(path, "GET") for path in ("/", "/main.js", "/plotly.js", "/?token=", "/?token=%FF")]
    for path, method in asked:
        for prefix in ("", "/wrong", f"/{served.token[:-1]}", "/%C3%A9"):
            refusal = served.request(prefix + path, method)
            assert refusal.status == 403, (prefix, path)
            assert served.token.encode() not in refusal.read()
    assert served.request(f"/{served.token}/").status == 200
    assert served.token != serve().token


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "lab.example"},
        {"Host": "127.0.0.1.example"},
        {"Host": "192.0.2.1"},
        {"Host": "["},
        {"Origin": "http://lab.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
def test_another_host_or_origin_is_refused_even_with_the_token(serve, headers):
    served = serve()
    for path, method in [("", "GET"), ("api/events", "GET"), ("api/job/stop", "POST")]:
        assert served.request(f"/{served.token}/{path}", method, headers=headers).status == 403


def test_the_page_may_run_only_its_own_scripts(serve):
    served = serve()
    policy = served.request(f"/{served.token}/").headers["Content-Security-Policy"]
    assert "default-src 'none'; script-src 'self';" in policy
    assert "unsafe" not in policy


def test_no_script_of_the_page_parses_html():
    scripts = list((HOST / "workbench/static").rglob("*.js"))
    parsers = ("innerHTML", "outerHTML", "insertAdjacentHTML", "document.write", "DOMParser")
    assert scripts
    assert [s.name for s in scripts if any(word in s.read_text("utf-8") for word in parsers)] == []


def test_only_a_port_that_was_offered_is_opened(serve, tmp_path):
    served, flash = serve(), tmp_path / "flash"
    for route in ("connect/open", "connect/install"):
        for port in (f"sim://uv1601?flash={flash}", "loop://", str(tmp_path)):
            assert "not among those found" in served.post(route, port=port)["error"]
    assert not flash.exists()
    assert served.state()["connection"]["status"] == "none"


def test_no_path_from_the_page_is_read(serve, tmp_path):
    served, method = serve("sim://uv1601"), tmp_path / "own.toml"
    method.write_text("format = 1\nwavelengths = [260]\n")
    served.wait_until_idle()
    path = str(method)
    refused = [
        served.post("connect/open", port="sim://uv1601", instrument=path),
        served.post("connect/open", port="sim://uv1601", instrument="profile", profile=path),
        served.post("measure/method", button="blank", method=path),
        served.post("measure/samples", file=path),
        served.post("measure/curve/open", file=path),
        served.post("measure/qualification", holmium=True, certificate=path),
    ]
    assert all("cannot be" in r["error"] or "no longer has" in r["error"] for r in refused)
    assert served.request(f"/{served.token}/%2e%2e/server.py").status == 404


def test_an_upload_has_the_readers_limit_and_stays_in_its_folder(serve, monkeypatch):
    served = serve()
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    assert "over the limit of 10" in served.post("upload?name=a.csv", "x" * 11)["error"]
    names = ("..", "..%5C..%5Ca.csv", "/tmp/a.csv", "con.csv", "a%00b")
    keys = [served.post(f"upload?name={name}", "x")["value"] for name in names]
    paths = [served.workbench.uploads.path(key) for key in keys]
    assert [path.name for path in paths] == ["unnamed", "a.csv", "a.csv", "_con.csv", "a_b"]
    assert {p for p in paths[0].parents[1].rglob("*") if p.is_file()} == set(paths)


def test_a_malformed_request_is_refused_by_name(serve, caplog):
    served = serve("sim://uv1601")
    served.wait_until_idle()
    bodies = ("[]", "{", "[" * 100_000, '{"from": [1], "button": {}, "ids": 3, "number": "nan"}')
    for route in (r.path.removeprefix("/api/") for r in ROUTES if "/measure/" in r.path):
        for body in bodies[:3]:
            if served.request(f"/{served.token}/api/{route}", "POST", body).status != 405:
                assert "not understood" in served.post(route, body)["error"]
    for route in ("measure/scan", "job/answer", "result/close", "measure/kinetics"):
        assert "fault of its own" not in served.post(route, bodies[3])["error"]
    assert not caplog.records


@pytest.mark.parametrize(
    ("typed", "numbers"),
    [
        ("260, 280", [260, 280]),
        ("260,280", [260, 280]),
        ("900,1000", [900, 1000]),
        ("0,1,2", [0, 1, 2]),
        ("0 0,25 0,125", [0, 0.25, 0.125]),
        ("257,5", [257.5]),
        ("0\r\n0.5\r\n1\r\n", [0, 0.5, 1]),
        ("1;2\t3", [1, 2, 3]),
    ],
)
def test_numbers_are_read_as_people_type_them(typed, numbers):
    assert Fields({"standards": typed}).numbers("standards") == numbers


@pytest.mark.parametrize("typed", ["0 500 1,000", "1,000", "1 two", "inf", "1_0", " "])
def test_a_doubtful_number_is_refused(typed):
    with pytest.raises(InputError, match="Standards"):
        Fields({"standards": typed}).numbers("standards")


def test_each_reworded_phrase_is_still_in_some_message():
    sources = (
        p for p in HOST.rglob("*.py") if not {"workbench", "cli"} & set(p.relative_to(HOST).parts)
    )
    nodes = (node for path in sources for node in ast.walk(ast.parse(path.read_text("utf-8"))))
    texts = "\n".join(str(node.value) for node in nodes if isinstance(node, ast.Constant))
    assert [phrase for phrase in IN_THE_PAGE if phrase not in texts] == []


def test_the_command_prints_its_address_and_ends_cleanly(tmp_path):
    command = [sys.executable, "-m", "specbridge", "workbench", "--no-browser"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=os.environ | {"TMPDIR": str(tmp_path)}, **pipes) as process:
        try:
            with urlopen(process.stdout.readline()) as page:
                events = urlopen(f"{page.url}api/events")
            assert events.readline().startswith(b"retry")
            assert list(tmp_path.iterdir())
        finally:
            process.send_signal(signal.SIGTERM)
        assert "Traceback" not in process.stderr.read()
    if os.name == "posix":  # Windows' SIGTERM gives a program no time to tidy up.
        assert not list(tmp_path.iterdir())


def test_an_address_that_cannot_be_listened_on_is_named(cli):
    assert "as in 127.0.0.1:8000" in cli("workbench --listen 8000", code=1).err
    with socket.create_server(("127.0.0.1", 0)) as taken:
        listen = f"127.0.0.1:{taken.getsockname()[1]}"
        assert "already in use" in cli("workbench --no-browser --listen", listen, code=1).err
