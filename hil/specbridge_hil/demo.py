"""The whole job, on the virtual bench."""

from pathlib import Path
from urllib.parse import quote

import specbridge
from specbridge.analysis.angles import angle
from specbridge.analysis.signature import signature_matrix
from specbridge.cli.identify import print_identification
from specbridge.cli.output import print_chart, progress_bar, say
from specbridge.device.stages import device_signature
from specbridge.files import unused_path
from specbridge.report.figures import save_figure
from specbridge.report.spectra_plot import overlay_figure

from .modelled import modelled_drugs

_WINDOW = (225, 400)


def run_demo(folder: Path) -> None:
    folder = unused_path(folder)
    try:
        folder.mkdir(parents=True)
    except OSError as error:
        raise specbridge.InputError(f"cannot make {folder}: {error.strerror}") from None
    drugs = modelled_drugs()
    with specbridge.Library(folder / "library.db", create=True) as library:
        library.add(drugs.values())
        references = library.references()
    say(f"1. Built a library of {len(drugs)} modelled drug spectra.")

    unknown = drugs["piroxicam"].replace(y=0.6 * drugs["piroxicam"].y, name="unknown")
    specbridge.write(unknown, folder / "cuvette.csv")
    port = f"sim://ultrospec2000?sample={quote(str(folder / 'cuvette.csv'))}&noise=0.002"
    with specbridge.connect(port) as device:
        say(f"2. Scanning an unknown on a simulated Ultrospec 2000 ({device.runtime}).")
        with progress_bar() as show:
            scan = device.scan(*_WINDOW, keep=True, on_progress=show)
        signature = device_signature(device, scan)
    sample = scan.spectrum.replace(name="unknown")
    specbridge.write(sample, folder / "scan.csv")
    print_chart(sample)

    angles = {
        s.name: angle(signature, s.y @ signature_matrix(s.x, _WINDOW, len(signature)))
        for s in drugs.values()
    }
    nearest = min(angles, key=lambda name: float(angles[name]))
    say(f"3. The device's signature is nearest to {nearest}, at {angles[nearest]:.1f}°.")
    say("4. The host's search:")
    print_identification(specbridge.identify(sample, references, top=3))
    best = next(s for s in drugs.values() if s.name == nearest)
    save_figure(overlay_figure([sample, best.crop(*_WINDOW)]), folder / "plot.png")
    say(f"Wrote {folder / 'plot.png'}, and the library and the scan beside it.")
