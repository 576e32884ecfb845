"""Drive panels of LCD push-buttons.

    with icekeys.open("sim:icebreaker", "sb6432:4x4") as panel:
        panel.keys[0].text("Camera 1", color="red")
        for event in panel.events():
            print(event)
"""

from .errors import (
    ArgumentError,
    ClosedError,
    DrawingWarning,
    Error,
    FileError,
    InUseError,
    LinkError,
    NotFoundError,
    NotSupportedError,
)
from .events import Event, EventType
from .keys import Key, Keys, View
from .opening import open, open_file
from .panel import Panel

__version__ = "1.2.0"

__all__ = [
    "ArgumentError",
    "ClosedError",
    "DrawingWarning",
    "Error",
    "Event",
    "EventType",
    "FileError",
    "InUseError",
    "Key",
    "Keys",
    "LinkError",
    "NotFoundError",
    "NotSupportedError",
    "Panel",
    "View",
    "open",
    "open_file",
]
