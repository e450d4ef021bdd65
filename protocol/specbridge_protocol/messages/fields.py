"""The fields that several messages share."""

from ..schema import I32, TEXT, U8, U16, U32, Field

SCAN_ID = Field("scan_id", U32, "the scan's number on this device")
RESULT_ID = Field("result_id", U32, "the result's number on this device")
INSTRUMENT = Field("instrument", TEXT, "the driver's name")
GRID = (
    Field("start", I32, "the first point, in thousandths of the axis unit"),
    Field("step", I32, "the distance between points, likewise"),
    Field("count", U16, "the number of points"),
)
AXIS = (
    Field("axis", U8, "an `Axis`"),
    Field("held", I32, "the coordinate that stays fixed, in thousandths; -1 for none"),
)
RUN = Field("run", U32, "the run's number since the device started")
NAME = Field("name", TEXT, "at most 200 bytes; empty if the scan has none")
OFFSET = Field("offset", U32, "in bytes")
FORMAT = Field("format", U8, "the version of this file's format")
