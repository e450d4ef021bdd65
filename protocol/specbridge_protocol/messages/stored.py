"""The heads of the files in the device's flash."""

from ..schema import I32, TEXT, U8, U16, Field, Message
from . import fields

SCAN_FILE = Message(
    0xC0,
    "scan_file",
    "A finished scan. An i32 for each point follows (millionths of an absorbance unit), "
    "then a byte of `Point` bits for each.",
    fields.FORMAT,
    fields.SCAN_ID,
    fields.INSTRUMENT,
    *fields.GRID,
    *fields.AXIS,
    Field("blank", U8, "`Blank`: `IGNORE`, `SUBTRACT` or `RECORD`, as it happened"),
    Field("verdict", U8, "a `Verdict`"),
    Field("nearest", TEXT, "the name of the nearest reference"),
    Field("misfit", U16, "the squared sine of the angle to it, times 2^14"),
)
SETTINGS_FILE = Message(
    0xC1,
    "settings_file",
    "What the device scans when nobody says. A JSON object may follow, with `shift`: the largest "
    "wavelength error that the search tries, in thousandths of a nm. Its `line` changes the serial "
    "line of the driver or profile named `for`, by any of `baud`, `frame`, the commands' `end`, "
    "`dtr`, the `pace` ahead of each command and the time to `settle` after a move, both in ms.",
    fields.FORMAT,
    fields.INSTRUMENT,
    *fields.GRID,
)
PROFILE_FILE = Message(
    0xC2,
    "profile_file",
    "Describes an instrument to the driver named `profile`. JSON follows.",
    fields.FORMAT,
    Field("name", TEXT, "the profile's name"),
)
LIBRARY_FILE = Message(
    0xC3,
    "library_file",
    "References for one scan range, and the rules for a match. Misfits and factors are scaled "
    "by 2^14. Four tables of `terms` i32 follow: each term's emphasis, the scale of each noise "
    "term, each term's noise over its allowed error for noise terms of length 1 (2^12), and the "
    "tail of a poor blank. "
    "Then each entry has `terms` u16: its substance's number, and terms 1 onwards plus 2^15. "
    "Last, each substance has 64 bytes: the u16 misfit among its replicates, and its name.",
    fields.FORMAT,
    *fields.GRID,
    Field("terms", U16, "the length of a signature"),
    Field("transform_size", U16, "the size of the transform that gives it"),
    Field("entries", U16, "the number of signatures"),
    Field("ceiling", I32, "higher absorbances are left out; in millionths"),
    Field("plateau", U16, "so is the highest, if this many points have it"),
    Field("term_error", U16, "the misfit allowed to each term, scaled by 2^20"),
    Field("tail_freedom", U16, "how much a poor blank's tail is discounted"),
    Field("top_freedom", U16, "likewise, a flattening of the tops of the bands"),
    Field("gap_freedom", U16, "likewise, whatever lies in a gap"),
    Field("shift_cost", U16, "the misfit added for half the largest shift"),
    Field("limit", U16, "for firmware 0.1: the largest misfit of a match, before noise and gaps"),
    Field("noisiest", U16, "the misfit from noise beyond which a scan must fit closely"),
    Field("sharp_fit", U16, "by this factor more closely than the limit"),
    Field("lead", U16, "for firmware 0.1: the factor by which the next misfit must be larger"),
    Field("tie", U16, "and then by this much"),
)
METHODS_FILE = Message(
    0xC8,
    "methods_file",
    "The methods that the buttons offer. A line of JSON follows for each, with its `name`, its "
    "wavelengths `nm` in thousandths, whether it needs a `blank`, the `blank_seconds` after which "
    "that is old, the `count` of readings at each wavelength, and for a rate their `interval` and "
    "`delay` in ms. Its `results` each have a `name`, a `unit`, `limits` in words and postfix "
    "`steps`, which `firmware/bridge/methods/calculator.py` describes. Its `cautions` each have a "
    "`text`, which applies if their `steps` end beyond a limit. `values` are those that it was "
    "loaded with, and `doubts` are warnings about them. `label`, `labels` and `notes` are ASCII "
    "for the display.",
    fields.FORMAT,
    Field("count", U8, "the number of methods"),
)
RESULT_FILE = Message(
    0xC9,
    "result_file",
    "A sample that was measured by a method. JSON follows: the `method` as in `methods_file`, "
    "the `readings` in millionths or null where over-range, for a rate their `times` in ms, the "
    "`results`, each a `Finding` and a number as text, and the places of the `cautions` that "
    "apply.",
    fields.FORMAT,
    fields.RESULT_ID,
    fields.INSTRUMENT,
    Field("blank_age", I32, "seconds since the blank was measured; -1 if none was subtracted"),
)
CHOICE_FILE = Message(
    0xCA,
    "choice_file",
    "What was last chosen with the buttons. Only the device writes it.",
    fields.FORMAT,
    Field("name", TEXT, "the method's name; empty for the scan"),
)
TRACE_FILE = Message(
    0xD0,
    "trace_file",
    "The end of one measurement's traffic. Only the device writes it. A line of JSON follows, with "
    "the `instrument`, its `line`, the `scan` (the fields of `start_scan` from `start` to `blank`) "
    "or the wavelengths of the `readings` with their `course` (duration and interval in ms), the "
    "`error` and its `detail`, and whether the driver `used_blank`. `resume` is what the driver "
    "remembered of earlier measurements. Then come events as in `traffic`, timed from the "
    "measurement's start.",
    fields.FORMAT,
    Field("lost", U8, "1 if the first events were dropped"),
)
NAME_FILE = Message(
    0xCF, "name_file", "The name of one scan in the log.", fields.FORMAT, fields.NAME
)
