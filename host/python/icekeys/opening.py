"""Opens panels, or finds the service that has them."""

import os
from contextlib import suppress

from . import _structs, _values
from ._direct import Direct
from ._files import named_file
from ._handle import Handle
from ._served import Served
from ._values import FilePath
from .errors import ArgumentError, InUseError, NotFoundError
from .panel import Panel


def _find(options: _structs.Options, panel_file: bytes | None, socket: FilePath | None) -> Panel:
    """Chooses between a board and a service as the command does."""
    if socket is not None:
        if options.device is not None:
            raise ArgumentError("device and socket both name a panel: keep one")
        return Panel(Handle(Served(os.fsdecode(_values.text("socket", socket)))))
    if options.device is not None:
        return Panel(Handle(Direct(options, panel_file)))
    if options.keys is None and panel_file is None and not os.environ.get("ICEKEYS_DEVICE"):
        with suppress(NotFoundError):
            return Panel(Handle(Served(None)))
        return Panel(Handle(Direct(options)))
    try:
        return Panel(Handle(Direct(options, panel_file)))
    except (InUseError, NotFoundError):
        with suppress(NotFoundError):
            return Panel(Handle(Served(None)))
        raise


def open(
    device: str | None = None,
    keys: str | None = None,
    *,
    settings: str | None = None,
    gap: tuple[int, int] = (0, 0),
    real_time: bool = False,
    socket: FilePath | None = None,
    trace: FilePath | None = None,
    usb_delay: float = 0,
    usb_jitter: float = 0,
    usb_buses: int | None = None,
) -> Panel:
    """Opens a panel that is one grid of keys of one family, or the panel of a running service.

    Nothing is sent to the keys yet, so a running board keeps what it shows.

    Without a `device`, it finds a service as the command does, which docs/service.md describes. If
    `keys` or `$ICEKEYS_DEVICE` is set, it first tries the board, and uses the service only if the
    board is missing or in use. The panel is then as the service has opened it, whatever the other
    arguments say.

    Args:
        device: A name from `icekeys list`; `"sim:BOARD"` for a virtual `icebreaker`,
            `icebreaker-wall`, `hx8k` or `head`; or `"unix:PATH"` for a live panel. Up to 16 boards
            or heads make one panel, as in `"ib0,ib1"` or `"sim:head:4"`. None takes
            `$ICEKEYS_DEVICE`, or else the only board on USB, or else your live panel.
        keys: The family and the grid as `"FAMILY:COLSxROWS"`, such as `"sb6432:4x4"`. The family is
            `sb6432`, `sd3624`, `nkk64x32`, `rgb16`, `lc24` or a part number. None takes the
            service's keys, or else opens the board with no keys.
        settings: Settings for all keys, as in `"clock=1M,debounce=5"`. They are those of the
            command's `--set`, which docs/families.md lists.
        gap: How many pixels of a panel-wide picture are hidden between two keys, horizontally and
            vertically. Each is from 0 to 256.
        real_time: Makes a `sim:` board the behavioural model, which keeps real time. By default it
            runs the gateware in simulated time, which is far slower.
        socket: Uses the service at this path, and opens no board. It cannot be combined with
            `device`.
        trace: Records the signals at virtual keys' terminals in this VCD file.
        usb_delay: Simulates a slow host, by adding from 0 to 0.005 seconds to a virtual board's USB
            transfers in each direction.
        usb_jitter: Adds a further random delay of up to this many seconds, from 0 to 0.005.
        usb_buses: Spreads virtual boards over up to 16 USB buses. By default they share one.

    Returns:
        The open panel. Close it, or use it in a `with` statement.

    Raises:
        ArgumentError: An argument is malformed or out of range, or the grid is too large.
        NotFoundError: No such board is plugged in, and no service answers.
        InUseError: Another program has the board open.
        LinkError: USB failed, or the board fell silent.
        NotSupportedError: The keys' family lacks one of the settings.
        Error: The user may not open the board, or it runs no suitable bitstream, or the C libraries
            are not installed.
    """
    gap_x, gap_y = _values.integers("gap", gap, ("x", "y"), 256)
    options = _structs.Options(
        device=_values.text_or_none("device", device),
        keys=_values.text_or_none("keys", keys),
        settings=_values.text_or_none("settings", settings),
        gap_x=gap_x,
        gap_y=gap_y,
        sim_real_time=real_time,
        sim_trace=_values.text_or_none("trace", trace),
        sim_usb_delay_us=round(1e6 * _values.number("usb_delay", usb_delay, 0, 0.005)),
        sim_usb_jitter_us=round(1e6 * _values.number("usb_jitter", usb_jitter, 0, 0.005)),
        sim_usb_buses=0 if usb_buses is None else _values.integer("usb_buses", usb_buses, 16),
    )
    return _find(options, None, socket)


def open_file(path: FilePath, device: str | None = None, *, real_time: bool = False) -> Panel:
    """Opens the panel that a panel file describes.

    Keys that no program has used since power-up get the file's labels, pictures and colours. Other
    keys keep what they show. The file's blinking, long presses, sleep, clips and scrolling labels
    start in either case, unless the file is a pipe, which can be read only once.

    Without a `device`, a running service is used if the board is missing or in use. The panel is
    then as the service has opened it, and the file is not applied.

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
    name = _values.text_or_none("device", device)
    options = _structs.Options(device=name, sim_real_time=real_time)
    return _find(options, named_file("path", path).path, None)
