"""Opens panels."""

from ctypes import byref, c_void_p
from pathlib import Path

from . import _structs, _values
from ._handle import Handle, warn
from ._library import functions
from ._values import FilePath
from .errors import error_for
from .panel import Panel


def open(
    device: str | None = None,
    keys: str | None = None,
    *,
    settings: str | None = None,
    gap: tuple[int, int] = (0, 0),
    real_time: bool = False,
) -> Panel:
    """Opens a board, such as "sim:icebreaker", with keys such as "sb6432:4x4".

    No `device` is the only board on USB, or else the live panel. With `real_time`, a virtual board
    is a behavioural model that keeps real time. icekeys_options in icekeys.h describes the rest.
    """
    options = _structs.Options(
        device=_values.text_or_none(device),
        keys=_values.text_or_none(keys),
        settings=_values.text_or_none(settings),
        gap_x=_values.integer("gap", gap[0]),
        gap_y=_values.integer("gap", gap[1]),
        sim_real_time=real_time,
    )
    panel = c_void_p()
    status = functions()["open_with"](byref(panel), byref(options))
    if not panel.value:
        raise error_for(status, functions()["error"](None))
    return Panel(Handle(panel.value))


def open_file(path: FilePath, device: str | None = None, *, real_time: bool = False) -> Panel:
    """Opens the panel that a file describes, and shows what it starts with."""
    options = _structs.Options(device=_values.text_or_none(device), sim_real_time=real_time)
    opened = c_void_p()
    status = functions()["open_file"](byref(opened), _values.text(path), byref(options), False)
    if not opened.value:
        raise error_for(status, functions()["media_error"](None))
    warnings = functions()["media_warning"](None)
    panel = Panel(Handle(opened.value))
    try:
        warn(warnings)
        with panel._batch(None, wakes_pump=True):
            # Blinking, sleep and clips need a second reading, which a pipe cannot give.
            if Path(path).is_file():
                panel._handle.media("apply_panel_file", _values.text(path), False)
    except BaseException:
        panel.close()
        raise
    return panel
