"""Turns changes into calls of the C libraries."""

from contextlib import ExitStack
from ctypes import Structure, addressof, byref, c_char_p, c_int, c_uint64
from typing import Any, TypeVar

from . import _changes, _structs
from ._changes import Change, Numbers
from ._files import File
from ._library import functions
from ._options import Style
from ._pictures import Bits, Rgb
from .errors import error_for

_ALL_KEYS = -1
# The library copies a path for each drawing, so larger contents go in a file in memory.
_LONGEST_URI_BYTES = 16384
MODES = {"display": 1, "backlight": 2, "positive": 4}
# It is square, because a turned key has its width and height exchanged.
_BLANK = Bits(bytes(64 * 8), 64, 64)

S = TypeVar("S", bound=Structure)


def c_keys(keys: Numbers) -> tuple[object, int]:
    """The `keys` and `count` arguments of a C function."""
    return (None, 0) if keys is None else ((c_int * len(keys))(*keys), len(keys))


class Pointers:
    """A C panel and its icekeys_media. Calls functions by their names in PROTOTYPES."""

    def __init__(self) -> None:
        self.c = functions()
        self.panel_pointer: int | None = None
        self.media_pointer: int | None = None

    def _call(self, name: str, error: str, pointer: int | None, arguments: tuple[Any, ...]) -> int:
        result: int = self.c[name](pointer, *arguments) or 0
        if result < 0:
            raise error_for(result, self.c[error](pointer))
        return result

    def panel(self, name: str, *arguments: Any) -> int:
        return self._call(name, "error", self.panel_pointer, arguments)

    def media(self, name: str, *arguments: Any) -> int:
        return self._call(name, "media_error", self.media_pointer, arguments)


class Stager:
    """Stages the changes of one commit. Files in memory last until the `cleanup`."""

    def __init__(self, pointers: Pointers, key_count: int, cleanup: ExitStack) -> None:
        self._pointers, self._key_count, self._cleanup = pointers, key_count, cleanup
        # Each attempt at a batch must give a file the same path.
        self._paths: dict[File, bytes] = {}
        self.warnings = b""

    def _path(self, file: File) -> bytes:
        if file.is_only_a_path:
            return file.path or b""
        if file not in self._paths:
            if file.is_unchanged():
                self._paths[file] = file.path or b""
            elif file.contents is not None and len(file.contents) <= _LONGEST_URI_BYTES:
                self._paths[file] = file.as_uri()
            else:
                self._paths[file] = b"/proc/self/fd/%d" % file.descriptor(self._cleanup)
        return self._paths[file]

    def _fill(self, struct: S, style: Style, but: tuple[str, ...] = ()) -> S:
        """Sets those members of the style that this struct has."""
        for setting in style.values():
            for member, value in setting.members.items():
                if hasattr(struct, member) and member not in but:
                    setattr(struct, member, self._path(value) if isinstance(value, File) else value)
        return struct

    def _draw(self, name: str, keys: Numbers, *arguments: Any) -> None:
        pointers = self._pointers
        pointers.media(name, *c_keys(keys), *arguments)
        if lines := pointers.c["media_warning"](pointers.media_pointer):
            self.warnings += lines.rstrip(b"\n") + b"\n"

    def _on_each(self, name: str, keys: Numbers, *arguments: Any) -> None:
        for key in keys or (_ALL_KEYS,):
            self._pointers.panel(name, key, *arguments)

    def _labels(self, change: _changes.Labels) -> None:
        options = self._fill(_structs.LabelOptions(), change.style)
        of_label = tuple(name for name, *_ in _structs.LabelOptions._fields_)
        for_icon = self._fill(_structs.PictureOptions(), change.style, but=of_label)
        options.icon_options = addressof(for_icon)
        size = change.style.get("size")
        if size and size.value == "same":
            options.type_size = min(
                self._pointers.media("measure_label", *c_keys(keys), text, byref(options))
                for keys, text in change.texts
            )
        for keys, text in change.texts:
            self._draw("draw_label", keys, text, byref(options))

    def _bits(self, keys: Numbers, bits: Bits) -> None:
        stride = len(bits.data) // bits.height
        self._pointers.media("media_stop", *c_keys(keys))
        if keys is None:
            self._pointers.panel("set_panel_picture", bits.data, stride)
        else:
            self._on_each("set_picture", keys, bits.data, stride)

    def _show(self, keys: Numbers, source: Rgb | File, style: Style) -> None:
        options = byref(self._fill(_structs.PictureOptions(), style))
        if isinstance(source, File):
            self._draw("draw_picture", keys, self._path(source), options)
        else:
            size = (source.width, source.height, 3 * source.width)
            self._draw("draw_pixels", keys, source.data, *size, options)

    def stage(self, change: Change) -> None:
        panel, media = self._pointers.panel, self._pointers.media
        match change:
            case _changes.Labels():
                self._labels(change)
            case _changes.Show(keys, source, style):
                if isinstance(source, Bits):
                    self._bits(keys, source)
                else:
                    self._show(keys, source, style)
            case _changes.Play(keys, clips, style, times_ms):
                paths = (c_char_p * len(clips))(*map(self._path, clips))
                options = self._fill(_structs.PictureOptions(), style)
                times = (c_uint64 * len(times_ms))(*times_ms)
                options.clip_durations_ms = addressof(times) if times_ms else None
                self._draw("play_clips", keys, paths, len(clips), byref(options))
            case _changes.Stop(keys):
                media("media_stop", *c_keys(keys))
            case _changes.Clear(keys, color):
                self._bits(keys or tuple(range(self._key_count)), _BLANK)
                media("set_blink", *c_keys(keys), None)
                self._on_each("set_color", keys, *color)
            case _changes.Backlight(keys, color, lower):
                if lower:
                    self._on_each("set_split_color", keys, color, lower)
                else:
                    self._on_each("set_color", keys, *color)
            case _changes.Blink(keys, other, period_ms):
                if period_ms:
                    media("set_blink_period", period_ms)
                media("set_blink", *c_keys(keys), other)
            case _changes.BlinkPeriod(milliseconds):
                media("set_blink_period", milliseconds)
            case _changes.Hold(keys, milliseconds):
                media("set_hold", *c_keys(keys), milliseconds)
            case _changes.Brightness(percent):
                panel("set_brightness", percent)
            case _changes.SleepTimer(milliseconds, brightness):
                media("set_sleep", milliseconds, -1 if brightness is None else brightness)
            case _changes.Asleep(is_asleep):
                media("set_asleep", is_asleep)
            case _changes.Modes(keys, group, states):
                for mode, is_on in states.items():
                    if group is None:
                        self._on_each("set_mode", keys, MODES[mode], is_on)
                    else:
                        panel("set_group_mode", group, MODES[mode], is_on)
            case _changes.Group(keys, group):
                self._on_each("set_group", keys, group)
