"""A job's results with all that their page needs. Matplotlib loads only when one is drawn."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..results import Row
from .evidence import Evidence, is_of_tracks
from .html.provenance import Run
from .rows import rows


@dataclass(frozen=True)
class Publication:
    """`replicates` adds the assays' mean and RSD. Each method may raise InputError."""

    evidence: Evidence
    run: Run
    replicates: bool = False

    @staticmethod
    def of(
        results: object, warnings: Sequence[str] = (), settings: Mapping[str, str] | None = None
    ) -> "Publication":
        """For results whose page needs nothing else."""
        run = Run(warnings=warnings, settings=settings or {})
        return Publication(Evidence.of(results, (), None, None), run)

    def write_page(self, path: Path, overwrite: bool = False) -> None:
        from .pages import write_page

        write_page(self.evidence, self.run, path, overwrite, self.replicates)

    def write_table(self, path: Path) -> None:
        from ..formats.tables.result_table import write_table

        write_table(_sheets(self.evidence), path, overwrite=False)

    def page_json(self) -> dict[str, object]:
        from .html.rendering import page_json
        from .pages import page_of

        return page_json(page_of(self.evidence, self.replicates), self.run, self.evidence.spectra)


def _sheets(evidence: Evidence) -> dict[str, list[Row]]:
    """As the commands write them."""
    if is_of_tracks(evidence.kinds):
        from .tlc.findings import Findings
        from .tlc.sheets import sheets_of

        return sheets_of(Findings.of(evidence))
    if evidence.kinds == {"Assay", "Calibration"}:
        from ..analysis.assay.calibration import Calibration
        from ..analysis.assay.result import Assay

        return {
            "results": rows(evidence.every(Assay)),
            "calibration": rows(evidence.only(Calibration)),
        }
    return {"results": rows(evidence.results)}
