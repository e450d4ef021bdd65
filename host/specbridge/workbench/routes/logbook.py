"""Searches the logbook, reopens its entries, and adds notes and names."""

from pathlib import Path
from typing import TYPE_CHECKING

from ... import workflows
from ...report.history.as_json import entry_json
from ...report.history.text import MOST_READINGS
from ...workflows.outputs import NO_OUTPUTS, Outputs
from ..chosen import Answer
from ..core import Workbench
from ..fields import Fields
from ..routing import Routes

if TYPE_CHECKING:
    from ...storage.logbook.entry import LogEntry

routes = Routes()


@routes.get("logbook/search")
def search(_: Workbench, sent: Fields) -> object:
    return list(map(entry_json, _found(sent, sent.whole_number("limit"))))


@routes.get("logbook/download")
def download(workbench: Workbench, sent: Fields) -> Path:
    """All the entries that are found, with their results."""
    ending = sent.choice("as", ("csv", "xlsx", "html"))
    path = workbench.uploads.new_path(f"logbook.{ending}")
    asked = {name: sent.text(name, "not given") for name in ("search", "since", "until")}
    report = Outputs(report=path, settings=asked)
    _found(sent, None, report if ending == "html" else Outputs(data=path))
    return path


@routes.post("logbook/open")
def reopen(workbench: Workbench, sent: Fields) -> str:
    """The entry becomes a result, in place of the one that was open."""
    answer = Answer(workbench, {}, {"logbook entry": sent.text("entry")})
    record = workflows.reopen_entry(sent.whole_number("entry"), outputs=answer.outputs)
    entry, earlier = record.entry, workbench.results.latest("logbook")
    axes = sorted({each.x_unit for each in record.spectra if len(each.x) > MOST_READINGS})
    replaces = earlier.listed["id"] if earlier else None
    return answer.keep(
        "logbook", entry.sample, (), replaces, entry=entry.id, doubts=entry.warnings, axes=axes
    )


@routes.post("logbook/spectra")
def open_spectra(workbench: Workbench, sent: Fields) -> str:
    """List a reopened entry's values among the open spectra, with the doubts about them."""
    kept = workbench.results[sent.text("id")]
    title = f"{kept.listed['title']} (entry {kept.listed.get('entry')})"
    doubts = [f"{title}: {doubt}" for doubt in kept.listed.get("doubts", ())]
    spectra = [each for each in kept.spectra if each.x_unit == sent.text("axis", each.x_unit)]
    return workbench.results.add("file", title, spectra=spectra, warnings=doubts)


@routes.post("logbook/note")
def note(_: Workbench, sent: Fields) -> None:
    workflows.note_entry(sent.whole_number("entry"), sent.text("note"))


@routes.post("logbook/rename")
def rename(_: Workbench, sent: Fields) -> None:
    workflows.rename_entry(sent.whole_number("entry"), sent.text("new_name"))


def _found(sent: Fields, limit: int | None, outputs: Outputs = NO_OUTPUTS) -> "list[LogEntry]":
    return workflows.search_history(
        sent.text("search", ""),
        since=sent.text("since", "") or None,
        until=sent.text("until", "") or None,
        limit=limit,
        outputs=outputs,
    )
