import numpy as np
import pytest

import specbridge
from tests.assays import SERIES, solution, standards_for
from tests.fingerprints import herbs
from tests.support import band


@pytest.fixture
def files(workdir, drugs):
    """Modelled inputs for every command that reads files."""
    with specbridge.Library("l.db", create=True) as library:
        library.add(drugs.values())
    specbridge.write(drugs["caffeine"].replace(name="tea"), "tea.csv")
    specbridge.write(standards_for(SERIES), "standards.csv")
    specbridge.write(solution(10, 14, name="tablet"), "tablet.csv")
    rows = [f"{name},{row.get('a', 0)},{row.get('b', 0)}" for name, row in SERIES.items()]
    (workdir / "amounts.csv").write_text("\n".join(["sample,a (mg/L),b (mg/L)", *rows]))
    specbridge.write(herbs([4, 3])[0], "herbs.csv")
    track = band(50, 2, name="lane", x=np.arange(0, 100, 0.5)).replace(x_unit="mm")
    specbridge.write(track, "lane.csv")
    specbridge.write(band(name="no holmium", x=np.arange(230.0, 560)), "holmium.csv")
