"""What the host asks."""

from ..schema import BLOB, I32, TEXT, U8, U16, U32, Field, Message
from . import fields, replies

HELLO = Message(
    0x01,
    "hello",
    "Opens a connection. Its layout is the same in every protocol version.",
    Field("protocol", U16, "the host's protocol version"),
    reply=replies.WELCOME,
)
STATUS = Message(0x02, "status", "Asks for progress.", reply=replies.STATE)
START_SCAN = Message(
    0x03,
    "start_scan",
    "Starts a scan and answers at once.",
    fields.INSTRUMENT,
    *fields.GRID,
    *fields.AXIS,
    Field("blank", U8, "a `Blank`"),
    reply=replies.STATE,
)
START_SCAN_ACROSS = Message(
    0x18,
    "start_scan_across",
    "As `start_scan`, after the stage has moved to another track of a TLC plate.",
    *START_SCAN.fields,
    Field("across", I32, "the track's place across the plate, in thousandths of a mm"),
    reply=replies.STATE,
)
ABORT = Message(0x04, "abort", "Abandons the running scan, if there is one.", reply=replies.STATE)
LIST_SCANS = Message(
    0x05,
    "list_scans",
    "Lists the scans that await confirmation.",
    Field("after", U32, "list only numbers above this"),
    reply=replies.SCAN_IDS,
)
FETCH = Message(
    0x06,
    "fetch",
    "Reads from a scan's file.",
    fields.SCAN_ID,
    fields.OFFSET,
    reply=replies.CHUNK,
)
CONFIRM = Message(
    0x07,
    "confirm",
    "The host has this scan safe, so the device may drop it.",
    fields.SCAN_ID,
    reply=replies.DONE,
)
HEALTH = Message(0x08, "health", "Asks for the counters.", reply=replies.COUNTERS)
MAINTAIN = Message(
    0x09,
    "maintain",
    "Restarts once without the firmware, leaving the REPL free.",
    reply=replies.DONE,
)
READ_POINTS = Message(
    0x0A,
    "read_points",
    "Reads points of the running scan. Gives none once the instrument has finished or failed: "
    "`fetch` then gives the whole scan. Needs the capability `POINTS`.",
    fields.SCAN_ID,
    Field("skip", U16, "how many points the host has already"),
    reply=replies.NEW_POINTS,
)
READ_BLANK = Message(
    0x0B,
    "read_blank",
    "Asks about a blank. Needs the capability `BLANKS`.",
    Field("number", U8, "which one; 0 is the blank for scans"),
    reply=replies.BLANK_STATE,
)
START_READINGS = Message(
    0x0C,
    "start_readings",
    "Starts a single reading or a time course, and answers at once. `abort` ends it, and so does "
    "`hello`, since the host that wanted it has then gone. Needs the capability `READINGS`.",
    fields.INSTRUMENT,
    Field("wavelengths", BLOB, "1 to 16 i32, in thousandths of a nanometre"),
    Field("blank", U8, "a `Blank`"),
    Field("interval_ms", U32, "from the start of one round to the start of the next"),
    Field("duration_ms", U32, "no round starts later than this; 0 for one round"),
    reply=replies.READINGS,
)
FETCH_READINGS = Message(
    0x0D,
    "fetch_readings",
    "Reads from the latest run of readings. Needs the capability `READINGS`.",
    fields.RUN,
    Field("skip", U32, "how many readings the host has already"),
    reply=replies.READINGS,
)
NAME_SCAN = Message(
    0x0E,
    "name_scan",
    "Names a scan that is running or in the log. Needs the capability `NAMES`.",
    fields.SCAN_ID,
    fields.NAME,
    reply=replies.DONE,
)
READ_NAME = Message(
    0x0F,
    "read_name",
    "Asks for the name of a scan in the log. Needs the capability `NAMES`.",
    fields.SCAN_ID,
    reply=replies.SCAN_NAME,
)
WRITE_SIGNAL = Message(
    0x10,
    "write_signal",
    "Writes to the signal buffer, which then ends after these values.",
    fields.OFFSET,
    Field("data", BLOB, "i32 absorbances in millionths, within ±4 A"),
    reply=replies.SIGNAL,
)
LOAD_SIGNAL = Message(
    0x11,
    "load_signal",
    "Copies a scan from the log to the signal buffer.",
    fields.SCAN_ID,
    reply=replies.SIGNAL,
)
RUN_STAGE = Message(
    0x12,
    "run_stage",
    "Runs one fixed-point stage on the signal buffer.",
    Field("stage", U8, "a `Stage`"),
    Field("parameter", U16, "see `Stage`"),
    reply=replies.SIGNAL,
)
READ_SIGNAL = Message(
    0x13, "read_signal", "Reads the signal buffer.", fields.OFFSET, reply=replies.CHUNK
)
RUN_KERNEL = Message(
    0x14,
    "run_kernel",
    "Replaces the signal with what a kernel makes of it. Needs the capability `KERNELS`.",
    Field("kernel", U8, "a `Kernel`"),
    reply=replies.SIGNAL,
)
WRITE_FILE = Message(
    0x20,
    "write_file",
    "Adds to the upload. Offset 0 starts a new one.",
    fields.OFFSET,
    Field("data", BLOB, "the next bytes of a settings, profile, library or methods file"),
    reply=replies.DONE,
)
COMMIT_FILE = Message(
    0x21,
    "commit_file",
    "Checks the upload's CRC-32, then lets it replace the file of its type. A library is refused "
    "if its search might not fit the heap.",
    reply=replies.DONE,
)
READ_FILE = Message(
    0x22,
    "read_file",
    "Reads from the settings, the profile, the library or the methods.",
    Field("kind", U8, "the file's type byte"),
    fields.OFFSET,
    reply=replies.CHUNK,
)
LIST_RESULTS = Message(
    0x28,
    "list_results",
    "Lists the results of methods that await confirmation. They are numbered apart from scans. "
    "This and the next three need the capability `METHODS`.",
    Field("after", U32, "list only numbers above this"),
    reply=replies.SCAN_IDS,
)
FETCH_RESULT = Message(
    0x29,
    "fetch_result",
    "Reads from a result's file.",
    fields.RESULT_ID,
    fields.OFFSET,
    reply=replies.CHUNK,
)
CONFIRM_RESULT = Message(
    0x2A,
    "confirm_result",
    "The host has this result safe, so the device may drop it.",
    fields.RESULT_ID,
    reply=replies.DONE,
)
CALCULATE = Message(
    0x2B,
    "calculate",
    "Works out one result from the given readings, as a stored method would.",
    Field("steps", TEXT, "as in `methods_file`"),
    Field("readings", BLOB, "i32 absorbances in millionths; beyond ±4 A means over-range"),
    Field("times", BLOB, "for a rate, the i32 time of each in ms"),
    reply=replies.CALCULATED,
)
OPEN_LINE = Message(
    0x30,
    "open_line",
    "Sets up the instrument's line for `send_line`, until the next scan.",
    Field("baud", U32, "bits a second"),
    Field("frame", TEXT, "data bits, parity and stop bits, such as `7O1`"),
    Field("dtr", U8, "1 to assert DTR"),
    reply=replies.DONE,
)
SEND_LINE = Message(
    0x31,
    "send_line",
    "Sends bytes to the instrument.",
    Field("data", BLOB, "as is"),
    reply=replies.DONE,
)
TAP_LINE = Message(
    0x32,
    "tap_line",
    "Starts or stops recording both directions of the line. `hello` stops it too.",
    Field("on", U8, "1 starts afresh, at time 0"),
    reply=replies.DONE,
)
READ_TAP = Message(0x33, "read_tap", "Takes what has been recorded.", reply=replies.TRAFFIC)
READ_BOARD = Message(
    0x40,
    "read_board",
    "Asks about the board. Needs the capability `BOARD`.",
    reply=replies.BOARD_STATE,
)
READ_FAULT = Message(
    0x41,
    "read_fault",
    "Reads the text that the firmware left when it last failed: a title with the format's version, "
    "then a traceback. It is empty if there is none. This and the next three need the capability "
    "`DIAGNOSIS`.",
    fields.OFFSET,
    reply=replies.CHUNK,
)
READ_TRACE = Message(
    0x42,
    "read_trace",
    "Reads the `trace_file` of the latest measurement since the start, or else the stored one.",
    fields.OFFSET,
    reply=replies.CHUNK,
)
TEST_PANEL = Message(
    0x43,
    "test_panel",
    "Shows a test picture and blinks the LED, while the buttons start nothing.",
    Field("on", U8, "0 ends that, as a measurement or ten minutes without this request do"),
    reply=replies.PANEL_STATE,
)
TEST_FLASH = Message(
    0x44, "test_flash", "Writes a file, reads it back and deletes it.", reply=replies.DONE
)
