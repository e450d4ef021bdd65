"""What the device answers."""

from ..schema import BLOB, I32, TEXT, U8, U16, U32, Field, Message
from . import fields

DONE = Message(0x80, "done", "The request was carried out.")
WELCOME = Message(
    0x81,
    "welcome",
    "The device describes itself.",
    Field("protocol", U16, "its protocol version"),
    Field("capabilities", U32, "`Capability` bits"),
    Field("max_points", U16, "the longest scan"),
    Field("firmware", TEXT, "the firmware's version"),
    Field("runtime", TEXT, "the interpreter and the board"),
    Field("kernels", TEXT, "`viper` or `plain`"),
    Field("instruments", TEXT, "its drivers, separated by spaces"),
    Field("instrument", TEXT, "the driver that it is set up for, if any"),
)
STATE = Message(
    0x82,
    "state",
    "How the latest scan is going, or how it ended.",
    Field("activity", U8, "an `Activity`"),
    fields.SCAN_ID,
    Field("done", U16, "points measured so far"),
    Field("total", U16, "points expected"),
    Field("error", U8, "an `Error`, once the scan has failed"),
    Field("detail", TEXT, "the particulars of that error"),
)
SCAN_IDS = Message(
    0x83,
    "scan_ids",
    "A page of the log; empty after the last.",
    Field("ids", BLOB, "u32 scan numbers, ascending"),
)
CHUNK = Message(
    0x84,
    "chunk",
    "A piece of something larger.",
    Field("size", U32, "the size of the whole in bytes"),
    Field("data", BLOB, "the bytes from the offset asked for"),
)
SIGNAL = Message(
    0x85,
    "signal",
    "Describes the device's signal buffer.",
    Field("count", U16, "the number of i32 values"),
    Field("shift", U8, "they are scaled up by 2 to this power"),
)
COUNTERS = Message(
    0x86,
    "counters",
    "Counts since the device started.",
    Field("frames", U32, "sound frames received"),
    Field("damaged", U32, "frames dropped as damaged"),
    Field("repeats", U32, "requests answered from memory"),
    Field("scans", U32, "scans started"),
    Field("heap_free", U32, "free bytes after a collection; 0 if unknown"),
)
TRAFFIC = Message(
    0x87,
    "traffic",
    "The next piece of a stream of events on the instrument's line. An event is `>` (sent), "
    "`<` (heard) or `=` (opened with these settings), a u32 time in ms, a u8 length and that many "
    "bytes.",
    Field("lost", U8, "1 if events were dropped because nobody read them in time"),
    Field("data", BLOB, "empty when nothing is waiting"),
)
NEW_POINTS = Message(
    0x88,
    "new_points",
    "Points of the running scan in the order measured, less the blank if one applies.",
    Field("start", I32, "where the first of them lies, in thousandths of the axis unit"),
    Field("step", I32, "the distance to the next; negative if the instrument scans downwards"),
    Field("values", BLOB, "an i32 for each point, in millionths of an absorbance unit"),
    Field("flags", BLOB, "a byte of `Point` bits for each"),
)
BLANK_STATE = Message(
    0x89,
    "blank_state",
    "One of the blanks that the device holds.",
    Field("instrument", TEXT, "what it was measured on; empty if there is no such blank"),
    *fields.GRID,
    *fields.AXIS,
    Field("age", U32, "seconds since it was measured"),
)
CALCULATED = Message(
    0x98,
    "calculated",
    "One result of a method.",
    Field("finding", U8, "a `Finding`"),
    Field("value", TEXT, "the number with all its decimals; empty if there is none"),
    Field("shown", TEXT, "the same as the display shows it"),
)
READINGS = Message(
    0x8A,
    "readings",
    "How a run of readings is going, and some of them. A round has one for each wavelength, in "
    "the order asked. The device holds the latest 1,000 or so, until it next measures.",
    fields.RUN,
    Field("activity", U8, "an `Activity`"),
    Field("awaited", I32, "the wavelength at which Print should be pressed now, or 0"),
    Field("error", U8, "an `Error`, once the run has failed"),
    Field("detail", TEXT, "the particulars of that error"),
    Field("blank", U8, "`Blank`: `IGNORE`, `SUBTRACT` or `RECORD`, as it happens"),
    Field("blank_age", U32, "the blank's age in seconds when the run began"),
    Field("round_ms", U32, "how long the first round took; 0 if that is not known"),
    Field("taken", U32, "the number of readings in the rounds that are complete"),
    Field("first", U32, "how many readings came before the first in `data`"),
    Field(
        "data",
        BLOB,
        "for each reading, an i32 time in ms, an i32 absorbance in millionths less the blank, "
        "and a byte of `Point` bits",
    ),
)
SCAN_NAME = Message(0x8B, "scan_name", "A scan's name.", fields.NAME)
BOARD_STATE = Message(
    0xA0,
    "board_state",
    "What the board has room for, and how long it has run.",
    Field("flash_free", U32, "free bytes of flash, up to 2^29, which also stands for unknown"),
    Field("flash_spare", U32, "how many of them the log needs to take another scan"),
    Field("uptime", U32, "seconds since it started"),
)
PANEL_STATE = Message(
    0xA1,
    "panel_state",
    "The buttons and the display. Bit 0 stands for BLANK, and bit 1 for MEASURE.",
    Field("held", U8, "the buttons that are down now"),
    Field("pressed", U8, "those that have been down since the last `test_panel`"),
    Field("display", TEXT, "`SSD1306` or `SH1106`; empty if none answers"),
)
FAILURE = Message(
    0xBF,
    "failure",
    "Any request may get this reply.",
    Field("error", U8, "an `Error`"),
    Field("detail", TEXT, "the particulars"),
)
