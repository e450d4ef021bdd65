from .analysis.filters import derivative as derivative
from .analysis.filters import smooth as smooth
from .analysis.identify import identify as identify
from .analysis.peaks import Extremum as Extremum
from .analysis.peaks import extrema as extrema
from .analysis.references import References as References
from .analysis.verdict import Hit as Hit
from .analysis.verdict import Identification as Identification
from .device.client import Device as Device
from .device.client import connect as connect
from .device.scan import Progress as Progress
from .device.scan import Scan as Scan
from .device.validation import Validation as Validation
from .device.validation import validate as validate
from .errors import DeviceError as DeviceError
from .errors import InputError as InputError
from .errors import LibraryError as LibraryError
from .errors import SpecbridgeError as SpecbridgeError
from .formats import read as read
from .formats import write as write
from .library import Library as Library
from .spectrum import Spectrum as Spectrum

__version__: str
