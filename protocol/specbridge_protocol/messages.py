"""Every message, defined once. Run `make generate` after a change here.

A released layout never changes: new needs get a new message and a capability bit.
"""

from .schema import BLOB, I32, TEXT, U8, U16, U32, Field, Message

_SCAN_ID = Field("scan_id", U32, "the scan's number on this device")
_RESULT_ID = Field("result_id", U32, "the result's number on this device")
_INSTRUMENT = Field("instrument", TEXT, "the driver's name")
_GRID = (
    Field("start", I32, "the first point, in thousandths of the axis unit"),
    Field("step", I32, "the distance between points, likewise"),
    Field("count", U16, "the number of points"),
)
_AXIS = (
    Field("axis", U8, "an `Axis`"),
    Field("held", I32, "the coordinate that stays fixed, in thousandths; -1 for none"),
)
_RUN = Field("run", U32, "the run's number since the device started")
_NAME = Field("name", TEXT, "at most 200 bytes; empty if the scan has none")
_OFFSET = Field("offset", U32, "in bytes")
_FORMAT = Field("format", U8, "the version of this file's format")

# Replies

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
    _SCAN_ID,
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
    *_GRID,
    *_AXIS,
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
    _RUN,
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
SCAN_NAME = Message(0x8B, "scan_name", "A scan's name.", _NAME)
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

# Requests

HELLO = Message(
    0x01,
    "hello",
    "Opens a connection. Its layout is the same in every protocol version.",
    Field("protocol", U16, "the host's protocol version"),
    reply=WELCOME,
)
STATUS = Message(0x02, "status", "Asks for progress.", reply=STATE)
START_SCAN = Message(
    0x03,
    "start_scan",
    "Starts a scan and answers at once.",
    _INSTRUMENT,
    *_GRID,
    *_AXIS,
    Field("blank", U8, "a `Blank`"),
    reply=STATE,
)
START_SCAN_ACROSS = Message(
    0x18,
    "start_scan_across",
    "As `start_scan`, after the stage has moved to another track of a TLC plate.",
    *START_SCAN.fields,
    Field("across", I32, "the track's place across the plate, in thousandths of a mm"),
    reply=STATE,
)
ABORT = Message(0x04, "abort", "Abandons the running scan, if there is one.", reply=STATE)
LIST_SCANS = Message(
    0x05,
    "list_scans",
    "Lists the scans that await confirmation.",
    Field("after", U32, "list only numbers above this"),
    reply=SCAN_IDS,
)
FETCH = Message(
    0x06,
    "fetch",
    "Reads from a scan's file.",
    _SCAN_ID,
    _OFFSET,
    reply=CHUNK,
)
CONFIRM = Message(
    0x07, "confirm", "The host has this scan safe, so the device may drop it.", _SCAN_ID, reply=DONE
)
HEALTH = Message(0x08, "health", "Asks for the counters.", reply=COUNTERS)
MAINTAIN = Message(
    0x09, "maintain", "Restarts once without the firmware, leaving the REPL free.", reply=DONE
)
READ_POINTS = Message(
    0x0A,
    "read_points",
    "Reads points of the running scan. Gives none once the instrument has finished or failed: "
    "`fetch` then gives the whole scan. Needs the capability `POINTS`.",
    _SCAN_ID,
    Field("skip", U16, "how many points the host has already"),
    reply=NEW_POINTS,
)
READ_BLANK = Message(
    0x0B,
    "read_blank",
    "Asks about a blank. Needs the capability `BLANKS`.",
    Field("number", U8, "which one; 0 is the blank for scans"),
    reply=BLANK_STATE,
)
START_READINGS = Message(
    0x0C,
    "start_readings",
    "Starts a single reading or a time course, and answers at once. `abort` ends it, and so does "
    "`hello`, since the host that wanted it has then gone. Needs the capability `READINGS`.",
    _INSTRUMENT,
    Field("wavelengths", BLOB, "1 to 16 i32, in thousandths of a nanometre"),
    Field("blank", U8, "a `Blank`"),
    Field("interval_ms", U32, "from the start of one round to the start of the next"),
    Field("duration_ms", U32, "no round starts later than this; 0 for one round"),
    reply=READINGS,
)
FETCH_READINGS = Message(
    0x0D,
    "fetch_readings",
    "Reads from the latest run of readings. Needs the capability `READINGS`.",
    _RUN,
    Field("skip", U32, "how many readings the host has already"),
    reply=READINGS,
)
NAME_SCAN = Message(
    0x0E,
    "name_scan",
    "Names a scan that is running or in the log. Needs the capability `NAMES`.",
    _SCAN_ID,
    _NAME,
    reply=DONE,
)
READ_NAME = Message(
    0x0F,
    "read_name",
    "Asks for the name of a scan in the log. Needs the capability `NAMES`.",
    _SCAN_ID,
    reply=SCAN_NAME,
)
WRITE_SIGNAL = Message(
    0x10,
    "write_signal",
    "Writes to the signal buffer, which then ends after these values.",
    _OFFSET,
    Field("data", BLOB, "i32 absorbances in millionths, within ±4 A"),
    reply=SIGNAL,
)
LOAD_SIGNAL = Message(
    0x11, "load_signal", "Copies a scan from the log to the signal buffer.", _SCAN_ID, reply=SIGNAL
)
RUN_STAGE = Message(
    0x12,
    "run_stage",
    "Runs one fixed-point stage on the signal buffer.",
    Field("stage", U8, "a `Stage`"),
    Field("parameter", U16, "see `Stage`"),
    reply=SIGNAL,
)
READ_SIGNAL = Message(0x13, "read_signal", "Reads the signal buffer.", _OFFSET, reply=CHUNK)
RUN_KERNEL = Message(
    0x14,
    "run_kernel",
    "Replaces the signal with what a kernel makes of it. Needs the capability `KERNELS`.",
    Field("kernel", U8, "a `Kernel`"),
    reply=SIGNAL,
)
WRITE_FILE = Message(
    0x20,
    "write_file",
    "Adds to the upload. Offset 0 starts a new one.",
    _OFFSET,
    Field("data", BLOB, "the next bytes of a settings, profile, library or methods file"),
    reply=DONE,
)
COMMIT_FILE = Message(
    0x21,
    "commit_file",
    "Checks the upload's CRC-32, then lets it replace the file of its type. A library is refused "
    "if its search might not fit the heap.",
    reply=DONE,
)
READ_FILE = Message(
    0x22,
    "read_file",
    "Reads from the settings, the profile, the library or the methods.",
    Field("kind", U8, "the file's type byte"),
    _OFFSET,
    reply=CHUNK,
)
LIST_RESULTS = Message(
    0x28,
    "list_results",
    "Lists the results of methods that await confirmation. They are numbered apart from scans. "
    "This and the next three need the capability `METHODS`.",
    Field("after", U32, "list only numbers above this"),
    reply=SCAN_IDS,
)
FETCH_RESULT = Message(
    0x29, "fetch_result", "Reads from a result's file.", _RESULT_ID, _OFFSET, reply=CHUNK
)
CONFIRM_RESULT = Message(
    0x2A,
    "confirm_result",
    "The host has this result safe, so the device may drop it.",
    _RESULT_ID,
    reply=DONE,
)
CALCULATE = Message(
    0x2B,
    "calculate",
    "Works out one result from the given readings, as a stored method would.",
    Field("steps", TEXT, "as in `methods_file`"),
    Field("readings", BLOB, "i32 absorbances in millionths; beyond ±4 A means over-range"),
    Field("times", BLOB, "for a rate, the i32 time of each in ms"),
    reply=CALCULATED,
)
OPEN_LINE = Message(
    0x30,
    "open_line",
    "Sets up the instrument's line for `send_line`, until the next scan.",
    Field("baud", U32, "bits a second"),
    Field("frame", TEXT, "data bits, parity and stop bits, such as `7O1`"),
    Field("dtr", U8, "1 to assert DTR"),
    reply=DONE,
)
SEND_LINE = Message(
    0x31, "send_line", "Sends bytes to the instrument.", Field("data", BLOB, "as is"), reply=DONE
)
TAP_LINE = Message(
    0x32,
    "tap_line",
    "Starts or stops recording both directions of the line. `hello` stops it too.",
    Field("on", U8, "1 starts afresh, at time 0"),
    reply=DONE,
)
READ_TAP = Message(0x33, "read_tap", "Takes what has been recorded.", reply=TRAFFIC)
READ_BOARD = Message(
    0x40, "read_board", "Asks about the board. Needs the capability `BOARD`.", reply=BOARD_STATE
)
READ_FAULT = Message(
    0x41,
    "read_fault",
    "Reads the text that the firmware left when it last failed: a title with the format's version, "
    "then a traceback. It is empty if there is none. This and the next three need the capability "
    "`DIAGNOSIS`.",
    _OFFSET,
    reply=CHUNK,
)
READ_TRACE = Message(
    0x42,
    "read_trace",
    "Reads the `trace_file` of the latest measurement since the start, or else the stored one.",
    _OFFSET,
    reply=CHUNK,
)
TEST_PANEL = Message(
    0x43,
    "test_panel",
    "Shows a test picture and blinks the LED, while the buttons start nothing.",
    Field("on", U8, "0 ends that, as a measurement or ten minutes without this request do"),
    reply=PANEL_STATE,
)
TEST_FLASH = Message(0x44, "test_flash", "Writes a file, reads it back and deletes it.", reply=DONE)

# Files in the device's flash

SCAN_FILE = Message(
    0xC0,
    "scan_file",
    "A finished scan. An i32 for each point follows (millionths of an absorbance unit), "
    "then a byte of `Point` bits for each.",
    _FORMAT,
    _SCAN_ID,
    _INSTRUMENT,
    *_GRID,
    *_AXIS,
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
    _FORMAT,
    _INSTRUMENT,
    *_GRID,
)
PROFILE_FILE = Message(
    0xC2,
    "profile_file",
    "Describes an instrument to the driver named `profile`. JSON follows.",
    _FORMAT,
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
    _FORMAT,
    *_GRID,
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
    _FORMAT,
    Field("count", U8, "the number of methods"),
)
RESULT_FILE = Message(
    0xC9,
    "result_file",
    "A sample that was measured by a method. JSON follows: the `method` as in `methods_file`, "
    "the `readings` in millionths or null where over-range, for a rate their `times` in ms, the "
    "`results`, each a `Finding` and a number as text, and the places of the `cautions` that "
    "apply.",
    _FORMAT,
    _RESULT_ID,
    _INSTRUMENT,
    Field("blank_age", I32, "seconds since the blank was measured; -1 if none was subtracted"),
)
CHOICE_FILE = Message(
    0xCA,
    "choice_file",
    "What was last chosen with the buttons. Only the device writes it.",
    _FORMAT,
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
    _FORMAT,
    Field("lost", U8, "1 if the first events were dropped"),
)

NAME_FILE = Message(0xCF, "name_file", "The name of one scan in the log.", _FORMAT, _NAME)

MESSAGES = tuple(
    sorted(
        (value for value in globals().values() if isinstance(value, Message)),
        key=lambda message: message.code,
    )
)
REQUESTS = tuple(message for message in MESSAGES if message.reply)
REPLIES = tuple(message for message in MESSAGES if 0x80 <= message.code < 0xC0)
FILES = tuple(message for message in MESSAGES if message.code >= 0xC0)
