"""Runs the manual's examples, and follows its links.

The `sh` and `python` blocks of a page run in order, in a copy of docs/examples. A block with a
title is first saved there under that name. A `console` block needs hardware or the reader's own
files, so only its commands and flags are checked.
"""

import re
import shlex
import shutil
import subprocess
import sys

import pytest
from typer.main import get_command

from specbridge.cli import build_app
from specbridge.device.guides import guides
from tests.support import ROOT

PAGES = {
    p.relative_to(ROOT).as_posix(): p for p in (*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"))
}
BLOCK = re.compile(r"^( *)```(\w+)\n(.*?)^\1```", re.DOTALL | re.MULTILINE)
FILE = re.compile(r'^```\w+ title="(.+?)"\n(.*?)^```', re.DOTALL | re.MULTILINE)


def blocks(page, *kinds):
    found = BLOCK.findall(PAGES[page].read_text(encoding="utf-8"))
    return [(kind, re.sub(rf"(?m)^{pad}", "", code)) for pad, kind, code in found if kind in kinds]


def as_module(line):
    """With no shell, since an example must work in Windows' too."""
    assert line.startswith("specbridge "), line
    return ["-m", *shlex.split(line)]


@pytest.mark.parametrize("page", sorted(page for page in PAGES if blocks(page, "sh", "python")))
def test_the_examples_run(page, tmp_path):
    shutil.copytree(ROOT / "docs/examples", tmp_path, dirs_exist_ok=True)
    for name, text in FILE.findall(PAGES[page].read_text("utf-8")):
        (tmp_path / name).write_text(text, "utf-8")
    for kind, code in blocks(page, "sh", "python"):
        for arguments in map(as_module, code.splitlines()) if kind == "sh" else [["-c", code]]:
            command = [sys.executable, *arguments]
            done = subprocess.run(command, cwd=tmp_path, input=b"", capture_output=True)
            assert done.returncode == 0, (arguments, done.stderr)


@pytest.mark.parametrize("page", sorted(page for page in PAGES if blocks(page, "console")))
def test_the_other_examples_use_real_commands_and_flags(page):
    lines = "".join(code for _, code in blocks(page, "console")).replace("\\\n", "").splitlines()
    for line in filter(re.compile(r"(\$ )?specbridge ").match, lines):
        words, command = (
            shlex.split(line.removeprefix("$ "), comments=True)[1:],
            get_command(build_app()),
        )
        while getattr(command, "commands", None) and words and not words[0].startswith("-"):
            command = command.commands[words.pop(0)]
        known = {flag for p in command.params for flag in (*p.opts, *p.secondary_opts)}
        assert {word for word in words if re.match(r"--?[a-z]", word)} <= known, line


def test_every_link_leads_somewhere_and_every_page_is_linked():
    linked = set()
    for page in PAGES.values():
        for target, anchor in re.findall(
            r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
        ):
            linked.add(path := (page.parent / target).resolve() if target else page)
            assert path.exists(), (page.name, target)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", path.read_text("utf-8").lower())
                slugs = [re.sub(r"[^\w\- ]", "", text).replace(" ", "-") for text in headings]
                assert anchor in slugs, (page.name, target, anchor)
    assert {name for name, page in PAGES.items() if page.resolve() not in linked} <= {"README.md"}


@pytest.mark.parametrize("name", guides())
def test_each_driver_has_a_page_with_its_own_facts(name):
    page = (ROOT / f"docs/reference/instruments/{name}.md").read_text("utf-8")
    assert page.startswith(f"# {guides()[name].title}\n\n<!-- generated: instrument {name} -->")


def test_the_site_builds_with_no_warning_and_needs_no_network(tmp_path):
    command = [sys.executable, "-m", "mkdocs", "build", "--site-dir", tmp_path]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    home = (tmp_path / "index.html").read_text("utf-8")
    loaded = re.findall(r'<(?:script src|link rel="stylesheet" href)="([^"]+)', home)
    assert loaded
    assert [name for name in loaded if not (tmp_path / name).is_file()] == []
