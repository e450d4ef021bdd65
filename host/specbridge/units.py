"""The names of units, and how axes are labelled."""

NOT_STATED = "not_stated"
ABSORBANCE = "absorbance"
# What a reading is when all the light gets through or comes back.
FULL_LIGHT = {
    "transmittance_fraction": 1,
    "percent_transmittance": 100,
    "reflectance_fraction": 1,
    "percent_reflectance": 100,
}

_AXIS_NAMES = {"nm": "Wavelength", "um": "Wavelength", "cm-1": "Wavenumber", "mm": "Position"}


def axis_label(x_unit: str) -> str:
    return f"{_AXIS_NAMES.get(x_unit, 'x')} ({x_unit})"


def value_label(y_unit: str) -> str:
    label = "value" if y_unit == NOT_STATED else y_unit.replace("_", " ")
    return label if "/" in label else label.capitalize()
