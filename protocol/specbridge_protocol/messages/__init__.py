"""Every message, defined once. Run `make generate` after a change here.

A released layout never changes: new needs get a new message and a capability bit.
"""

from ..schema import Message
from .replies import *  # noqa: F403
from .requests import *  # noqa: F403
from .stored import *  # noqa: F403

MESSAGES = tuple(
    sorted(
        (value for value in globals().values() if isinstance(value, Message)),
        key=lambda message: message.code,
    )
)
REQUESTS = tuple(message for message in MESSAGES if message.reply)
REPLIES = tuple(message for message in MESSAGES if 0x80 <= message.code < 0xC0)
FILES = tuple(message for message in MESSAGES if message.code >= 0xC0)
