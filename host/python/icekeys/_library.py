"""Loads the C libraries, and declares the functions that are used."""

from ctypes import CDLL, c_bool, c_char_p, c_int, c_size_t, c_uint, c_uint8, c_uint64, c_void_p
from functools import cache
from pathlib import Path
from typing import Any

from .errors import Error

# "make install" writes the folder of the libraries here.
_INSTALLED_IN = ""

# A handle, or any other pointer.
_P = c_void_p
_TARGET = (_P, _P, c_size_t)

# Each function's name without "icekeys_", with the types of its result and then its arguments.
PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "error": (c_char_p, _P),
    "open_with": (c_int, _P, _P),
    "close": (c_int, _P),
    "get_info": (c_int, _P, _P),
    "get_key_info": (c_int, _P, c_int, _P),
    "set_picture": (c_int, _P, c_int, _P, c_size_t),
    "set_panel_picture": (c_int, _P, _P, c_size_t),
    "set_color": (c_int, _P, c_int, c_uint8, c_uint8, c_uint8),
    "set_split_color": (c_int, _P, c_int, _P, _P),
    "set_mode": (c_int, _P, c_int, c_uint, c_bool),
    "set_group": (c_int, _P, c_int, c_int),
    "set_group_mode": (c_int, _P, c_int, c_uint, c_bool),
    "set_brightness": (c_int, _P, c_int),
    "resync": (c_int, _P),
    "get_board_info": (c_int, _P, c_int, _P),
    "get_stats": (c_int, _P, _P),
    "wait_for_room": (c_int, _P, c_int),
    "wait_shown": (c_int, _P, c_int),
    "read_id": (c_int, _P, c_int, _P),
    "is_down": (c_int, _P, c_int),
    "event_fd": (c_int, _P),
    "time_us": (c_uint64, _P),
    "sim_get_view": (c_int, _P, c_int, _P),
    "sim_add_press": (c_int, _P, _P),
    "open_file": (c_int, _P, c_char_p, _P, c_bool),
    "apply_panel_file": (c_int, _P, c_char_p, c_bool),
    "parse_color": (c_int, c_char_p, _P),
    "media_new": (_P, _P),
    "media_free": (None, _P),
    "media_error": (c_char_p, _P),
    "media_warning": (c_char_p, _P),
    "media_use_workers": (c_int, _P),
    "request_new": (_P, _P, c_uint64, c_int),
    "request_free": (None, _P),
    "request_begin": (c_int, _P),
    "request_is_ready": (c_bool, _P),
    "media_begin": (c_int, _P),
    "media_commit": (c_int, _P),
    "media_discard": (None, _P),
    "media_tick": (c_int, _P, _P),
    "media_next_event": (c_int, _P, _P, c_int),
    "media_stop": (None, *_TARGET),
    "media_count_playing": (c_int, *_TARGET),
    "draw_label": (c_int, *_TARGET, c_char_p, _P),
    "measure_label": (c_int, *_TARGET, c_char_p, _P),
    "draw_picture": (c_int, *_TARGET, c_char_p, _P),
    "draw_pixels": (c_int, *_TARGET, _P, c_int, c_int, c_size_t, _P),
    "play_clips": (c_int, *_TARGET, _P, c_size_t, _P),
    "set_blink": (c_int, *_TARGET, _P),
    "set_blink_period": (c_int, _P, c_int),
    "set_hold": (c_int, *_TARGET, c_int),
    "set_sleep": (c_int, _P, c_int, c_int),
    "set_asleep": (c_int, _P, c_bool),
}


def _load(name: str) -> CDLL:
    """Load the library that was built or installed with this package, or else the system's."""
    package = Path(__file__).resolve().parent
    is_in_checkout = package.parts[-3:-1] == ("host", "python")
    folder = str(package.parents[2] / "build") if is_in_checkout else _INSTALLED_IN
    own = Path(folder, name)
    return CDLL(str(own) if folder and own.exists() else name)


@cache
def functions() -> dict[str, Any]:
    try:
        _load("libicekeys.so.1")
        # A look-up in libicekeys-media also searches libicekeys, on which it depends.
        media = _load("libicekeys-media.so.1")
        found = {name: getattr(media, f"icekeys_{name}") for name in PROTOTYPES}
    except (OSError, AttributeError) as cause:
        raise Error(
            f"{cause}: install libicekeys and libicekeys-media, 1.2 or later, "
            'from the Debian packages or with "make install"'
        ) from None
    for name, (result, *arguments) in PROTOTYPES.items():
        found[name].restype = result
        found[name].argtypes = arguments
    return found
