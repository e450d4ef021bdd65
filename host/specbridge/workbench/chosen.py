"""The spectra that were ticked in the page, and the answers that are worked out from them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ..errors import InputError
from ..events import Doubt, Event
from ..workflows.outputs import Outputs
from .core import Workbench
from .entries import enter
from .fields import Fields

if TYPE_CHECKING:
    from ..report.publication import Publication
    from ..spectrum import Spectrum

# The settings that an answer is judged against, which are shown beside its headline.
_YARDSTICKS = ("library", "standards")


@dataclass(frozen=True)
class Chosen:
    """`titles` are those of their results. `doubts` arose when they were read or measured."""

    spectra: "list[Spectrum]"
    titles: list[str]
    doubts: list[str]

    @property
    def title(self) -> str:
        if len(self.spectra) == 1:
            return self.spectra[0].name
        return self.titles[0] if len(self.titles) == 1 else f"{len(self.spectra)} spectra"


def chosen(workbench: Workbench, sent: Fields, name: str, needed: bool = True) -> Chosen:
    """From a list of `RESULT:INDEX`. Raises InputError if it is empty, and some are `needed`."""
    spectra, listed = [], {}
    for pick in sent.texts(name):
        key, _, index = pick.partition(":")
        kept = workbench.results[key]
        if not (index.isdecimal() and int(index) < len(kept.spectra)):
            raise InputError("that spectrum is no longer open; reload the page")
        spectra.append(kept.spectra[int(index)])
        listed[key] = kept.listed
    if needed and not spectra:
        raise InputError(f"tick the {name} first, or drop their files")
    doubts = [doubt for each in listed.values() for doubt in each.get("warnings", ())]
    return Chosen(spectra, [each["title"] for each in listed.values()], doubts)


class Doubts:
    """A workflow's listener, which adds its warnings to the `texts`."""

    def __init__(self, texts: Iterable[str] = ()) -> None:
        self.texts = list(texts)

    def __call__(self, event: Event) -> None:
        if isinstance(event, Doubt):
            self.texts.append(event.message)


class Answer:
    """Give a workflow its `outputs` and `doubts`, and then `keep` what it published.

    The report names the `sources` by their roles, and repeats the doubts about them.
    """

    def __init__(
        self, workbench: Workbench, sources: Mapping[str, Chosen], settings: Mapping[str, str]
    ) -> None:
        self._workbench = workbench
        self._sources = [each for each in sources.values() if each.spectra]
        self._published: list[Publication] = []
        named = {role: ", ".join(each.titles) for role, each in sources.items()}
        stated = {name: value for name, value in {**named, **settings}.items() if value}
        self.outputs = Outputs(settings=stated, receiver=self._published.append)
        self.doubts = Doubts(doubt for each in sources.values() for doubt in each.doubts)
        self.doubts.texts += _if_partly_simulated(sources)

    @property
    def is_published(self) -> bool:
        return bool(self._published)

    @property
    def warnings(self) -> list[str]:
        """Those about the sources and the run, some of which may follow the publishing."""
        doubts = [
            *self.doubts.texts,
            *(text for each in self._published for text in each.run.warnings),
        ]
        return list(dict.fromkeys(map(self._workbench.uploads.without_folders, doubts)))

    def keep(
        self,
        kind: str,
        title: str,
        spectra: "Sequence[Spectrum]" = (),
        replaces: str | None = None,
        **facts: object,
    ) -> str:
        """Returns the result's id."""
        (publication,) = self._published
        run = replace(publication.run, warnings=self.warnings)
        stated = self.outputs.settings
        return self._workbench.results.add(
            kind,
            title,
            publication=replace(publication, run=run),
            spectra=spectra,
            replaces=replaces,
            is_answer=True,
            against=[f"{n.capitalize()}: {stated[n]}" for n in _YARDSTICKS if n in stated],
            **facts,
        )

    def enter(self, key: str, command: str, found: object, as_json: object) -> str:
        """Enter the result `key` in the logbook, under the names of its first source."""
        spectra = [spectrum for each in self._sources for spectrum in each.spectra]
        first, settings = self._sources[0], self.outputs.settings
        name = first.title if len(first.spectra) == 1 else ", ".join(first.titles)
        method = "; ".join(f"{k}: {value}" for k, value in settings.items() if k != "samples")
        enter(self._workbench, key, command, name, spectra, found, as_json, method)
        return key


def _if_partly_simulated(sources: Mapping[str, Chosen]) -> list[str]:
    """Practice scans stay open beside real ones, and may be ticked with them by mistake."""
    from ..workflows.recording import is_simulated

    spectra = [spectrum for each in sources.values() for spectrum in each.spectra]
    names = [each.name for each in spectra if is_simulated(each)]
    if 0 < len(names) < len(spectra):
        return [f"these spectra were simulated, unlike the others: {', '.join(names)}"]
    return []
