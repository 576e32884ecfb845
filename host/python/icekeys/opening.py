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
    """Opens a panel that is one grid of keys of one family.

    Nothing is sent to the keys yet, so a running board keeps what it shows.

    Args:
        device: A name from `icekeys list`; `"sim:BOARD"` for a virtual `icebreaker`,
            `icebreaker-wall` or `hx8k`; or `"unix:PATH"` for a live panel. Up to 16 boards make one
            panel, as in `"ib0,ib1"` or `"sim:icebreaker-wall:4"`. None takes `$ICEKEYS_DEVICE`, or
            else the only board on USB, or else your live panel.
        keys: The family and the grid as `"FAMILY:COLSxROWS"`, such as `"sb6432:4x4"`. The family is
            `sb6432`, `sd3624`, `nkk64x32`, `rgb16`, `lc24` or a part number. None opens the board
            with no keys.
        settings: Settings for all keys, as in `"clock=1M,debounce=5"`. They are those of the
            command's `--set`, which docs/families.md lists.
        gap: How many pixels of a panel-wide picture are hidden between two keys, horizontally and
            vertically. Each is from 0 to 256.
        real_time: Makes a `sim:` board the behavioural model, which keeps real time. By default it
            runs the gateware in simulated time, which is far slower.

    Returns:
        The open panel. Close it, or use it in a `with` statement.

    Raises:
        ArgumentError: An argument is malformed or out of range, or the grid is too large.
        NotFoundError: No such board is plugged in.
        InUseError: Another program has the board open.
        LinkError: USB failed, or the board fell silent.
        NotSupportedError: The keys' family lacks one of the settings.
        Error: The user may not open the board, or it runs no suitable bitstream, or the C libraries
            are not installed.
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
    """Opens the panel that a panel file describes.

    Keys that no program has used since power-up get the file's labels, pictures and colours. Other
    keys keep what they show. The file's blinking, long presses, sleep, clips and scrolling labels
    start in either case, unless the file is a pipe, which can be read only once.

    Args:
        path: The panel file. Its format is in docs/panel-files.md.
        device: Replaces the file's boards, in the form that `open()` takes. A single `"sim:BOARD"`
            stands for each of them. None uses the file's serial numbers, or, if it has none, finds
            a board as `open()` does.
        real_time: Makes a `sim:` board the behavioural model, which keeps real time. By default it
            runs the gateware in simulated time, which is far slower.

    Returns:
        The open panel. Close it, or use it in a `with` statement.

    Raises:
        FileError: The file cannot be read or has a mistake, whose line the message gives.
        Error: The board cannot be opened, for any of the reasons that `open()` lists.
    """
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
