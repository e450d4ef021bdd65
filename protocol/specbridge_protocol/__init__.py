"""The wire protocol between host and firmware. Internal: the promise is the bytes on the wire."""
