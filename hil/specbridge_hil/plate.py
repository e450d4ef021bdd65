"""A modelled TLC plate, as a scanner sees it in reflectance."""

import math
from dataclasses import dataclass, replace

import numpy as np

from specbridge import Spectrum

from .modelled import modelled_drugs
from .optics import Optics

LENGTH_MM, WIDTH_MM, ORIGIN_MM, FRONT_MM = 100, 200, 10, 90
FIRST_TRACK_MM, TRACK_SPACING_MM = 15, 10

# The track that is in the beam when the scanner is switched on. Its front is at FRONT_MM.
_MIDDLE_MM = 55
_BAND_LENGTH_MM = 6
# How much further the solvent has run for each mm across the plate, as a share of its run.
_SLANT = 0.0008
_FADE_NM = 15
_OPAQUE = 1e6


@dataclass(frozen=True)
class ModelledSpot:
    """A Gaussian spot whose standard deviation is `width_mm`.

    `name` is a modelled drug, or the sample's name. At the centre, the spot adds `loading` times
    the substance's absorbance to the layer's ratio of absorption to scattering, K/S.
    """

    name: str
    position_mm: float
    width_mm: float
    loading: float


_MIXTURE = (
    ModelledSpot("caffeine", 28, 1.4, 0.5),
    ModelledSpot("paracetamol", 46, 1.7, 0.4),
    ModelledSpot("piroxicam", 70, 2.0, 0.3),
)
# In tracks 1 to 9, the ng of each drug of the mixture, whose loadings are those of 250 ng.
# Five are standards, 3 and 5 hold one sample, 8 holds another, and 9 is empty.
AMOUNTS_NG = (
    *((100,) * 3, (200,) * 3, (250,) * 3, (300,) * 3, (250,) * 3),
    *((400,) * 3, (500,) * 3, (150, 350, 0), (0,) * 3),
)
_SAMPLES = {3: "tablet A", 5: "tablet A", 8: "tablet B", 9: "empty"}
_ANSWERS = (
    "Tablet A, in tracks 3 and 5, holds 250 ng of each substance. Tablet B, in track 8, holds "
    "150 ng of caffeine, 350 ng of paracetamol with an impurity under it, and no piroxicam."
)
_MIXTURE_NG = 250
# It hides under the paracetamol of track 8.
_IMPURITY = {8: (ModelledSpot("metronidazole", 47.2, 1.7, 0.08),)}


class Plate:
    """Nine tracks of three modelled drugs, under a slanted front.

    A sample, or setting `spots`, makes every track the same. `across_mm` is where the beam is.
    """

    def __init__(self, optics: Optics) -> None:
        self._optics = optics
        self._drugs = modelled_drugs()
        self._spots: list[ModelledSpot] | None = None
        self.across_mm: float = _MIDDLE_MM

    @property
    def spots(self) -> list[ModelledSpot]:
        """The spots on the track. Set it to change them."""
        if self._spots is not None:
            return self._spots
        sample = self._optics.sample
        return [ModelledSpot(sample.name, 50, 1.7, 0.4)] if sample else _spots_at(self.across_mm)

    @spots.setter
    def spots(self, spots: list[ModelledSpot]) -> None:
        self._spots = spots

    def slide_to(self, track: int) -> None:
        """Move the plate by hand, so that this track is in the beam. The first is 1."""
        self.across_mm = FIRST_TRACK_MM + (track - 1) * TRACK_SPACING_MM

    def signal(self, mm: float, nm: float) -> float:
        """-log10 of the reflectance of a thick layer, after Kubelka and Munk."""
        ratio = _empty_layer(nm) + sum(
            spot.loading
            * self._optics.remaining()
            * math.exp(-0.5 * ((mm - spot.position_mm) / spot.width_mm) ** 2)
            * _absorbance(self._substance(spot), nm)
            for spot in self.spots
        )
        inverse_reflectance = 1 + ratio + math.sqrt(ratio * (ratio + 2))
        noise = self._optics.noise * self._optics.random.normal()
        return math.log10(inverse_reflectance) + _drift(mm) + noise

    def _substance(self, spot: ModelledSpot) -> Spectrum:
        sample = self._optics.sample
        return sample if sample and sample.name == spot.name else self._drugs[spot.name]


def worksheet() -> dict[str, object]:
    """The plate as whoever made it would fill in the workbench's form, and the right `answers`."""
    run = FRONT_MM - ORIGIN_MM
    substances = [("substance", "Rf")]
    substances += [(s.name, f"{(s.position_mm - ORIGIN_MM) / run:.2f}") for s in _MIXTURE]
    amounts = [("track", "sample", *(f"{spot.name} (ng)" for spot in _MIXTURE))]
    for number, applied in enumerate(AMOUNTS_NG, start=1):
        known = ("" if number in _SAMPLES else str(ng) for ng in applied)
        amounts.append((f"track {number}", _SAMPLES.get(number, "standard"), *known))
    return {
        "scan": {
            "tracks": len(AMOUNTS_NG),
            "first_at": FIRST_TRACK_MM,
            "spacing": TRACK_SPACING_MM,
            "step": 0.5,
        },
        "method": {
            "origin": ORIGIN_MM,
            "front": FRONT_MM,
            "substances": "\n".join(map("\t".join, substances)),
            "amounts": "\n".join(map("\t".join, amounts)),
        },
        "answers": _ANSWERS,
    }


def _spots_at(across_mm: float) -> list[ModelledSpot]:
    index = round((across_mm - FIRST_TRACK_MM) / TRACK_SPACING_MM)
    off_centre = abs(across_mm - FIRST_TRACK_MM - index * TRACK_SPACING_MM)
    if not 0 <= index < len(AMOUNTS_NG) or off_centre > _BAND_LENGTH_MM / 2:
        return []
    drugs = [
        replace(spot, loading=spot.loading * ng / _MIXTURE_NG)
        for spot, ng in zip(_MIXTURE, AMOUNTS_NG[index], strict=False)
        if ng
    ]
    run = 1 + _SLANT * (across_mm - _MIDDLE_MM)
    return [
        replace(spot, position_mm=ORIGIN_MM + (spot.position_mm - ORIGIN_MM) * run)
        for spot in (*drugs, *_IMPURITY.get(index + 1, ()))
    ]


def _empty_layer(nm: float) -> float:
    """K/S of the sorbent, which darkens towards the far ultraviolet."""
    return 0.02 + 0.1 * math.exp((200 - nm) / 45)


def _drift(mm: float) -> float:
    """An uneven layer, alike at every wavelength."""
    return 0.03 * mm / LENGTH_MM + 0.008 * math.sin(mm / 17)


def _absorbance(substance: Spectrum, nm: float) -> float:
    """Past the long end of its spectrum a substance fades. Where it has no value, it is opaque."""
    value = float(np.interp(nm, substance.x, substance.y))
    fade = math.exp(-max(0, nm - substance.x[-1]) / _FADE_NM)
    return _OPAQUE if math.isnan(value) else max(0, value) * fade
