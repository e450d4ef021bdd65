"""Doubts about a cuvette's figures, which are often typed in a smaller unit than is asked for."""

# In cm. Longer cells exist, but 5 and 10 are also the usual ones in mm.
_LONG_PATH = 5
# In mL. It is more than a cuvette for kinetics holds.
_LARGE_VOLUME = 10


def doubts_about_cuvette(path_length: float, volume: float | None = None) -> list[str]:
    """`path_length` is in cm, and `volume` in mL."""
    doubts = []
    if path_length >= _LONG_PATH:
        doubts.append(
            f"the path length is taken as {path_length:g} cm; "
            f"if your figure is in mm, give {path_length / 10:g}"
        )
    if volume and volume > _LARGE_VOLUME:
        doubts.append(
            f"the volume is taken as {volume:g} mL; if your figure is in µL, give {volume / 1000:g}"
        )
    return doubts
