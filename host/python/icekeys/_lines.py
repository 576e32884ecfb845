"""Turns changes into lines of the pipe's protocol."""

import os
from contextlib import ExitStack

from . import _changes
from ._changes import Change, Numbers
from ._files import MOST_INLINE_BYTES, File
from ._options import Setting, Style, Text, command_name
from ._pictures import Bits, Rgb
from .errors import ArgumentError, FileError, NotSupportedError

# In base64, this leaves room for the rest of the service's largest batch.
_MOST_INLINE_IN_BATCH = 4 * MOST_INLINE_BYTES
# A line can have this many labels, or this many clips that each have a time.
_MOST_REPEATED_OPTIONS = 256
_MOST_PASSED = 16
_EMPTY_URI = b" data:;name=;base64,"

# What the service calls an array of booleans in its messages.
BITS_NAME = "the array of bool"


def _quoted(word: bytes) -> bytes:
    """Nothing is special between single quotes, and pieces that touch make one word."""
    assert b"\n" not in word
    return b"'" + word.replace(b"'", b"'\"'\"'") + b"'"


def _key_option(keys: Numbers) -> list[str]:
    return [] if keys is None else [f"--key={','.join(map(str, keys))}"]


def _check_count(count: int, what: str) -> None:
    if count > _MOST_REPEATED_OPTIONS:
        raise ArgumentError(f"in one call, a service takes at most {_MOST_REPEATED_OPTIONS} {what}")


def _as_file(source: Bits | Rgb | File) -> File:
    if isinstance(source, File):
        return source
    size = source.width, source.height
    if isinstance(source, Bits):
        return File(None, b"P4 %d %d\n" % size + source.data, BITS_NAME)
    return File(None, b"P6 %d %d 255\n" % size + source.data)


class LineWriter:
    """Writes the lines of one commit. What they refer to stays open until the `cleanup`."""

    def __init__(self, cleanup: ExitStack) -> None:
        self._cleanup = cleanup
        self._room_in_batch = _MOST_INLINE_IN_BATCH
        self._room = 0
        # The descriptors to pass to the service, by the names that the lines give them.
        self.passed: dict[bytes, int] = {}
        self._names: dict[File, bytes] = {}

    def _pass(self, file: File) -> bytes:
        """Passes a descriptor, under a name that a service which ignores it can try to open."""
        if file not in self._names:
            whole = os.path.realpath(file.path or b"")
            has_path = file.is_unchanged() and b"\n" not in whole
            if has_path and (whole in self.passed or len(self.passed) >= _MOST_PASSED):
                # Remembering the file would keep it open, and a list may have thousands.
                return _quoted(whole)
            descriptor = file.descriptor(self._cleanup)
            whole = whole if has_path else b"/proc/%d/fd/%d" % (os.getpid(), descriptor)
            self.passed[whole] = descriptor
            self._names[file] = whole
        return _quoted(self._names[file])

    def _file(self, file: File) -> bytes:
        """Sends the contents if they fit, because the service may not be allowed to read them."""
        if file.is_uri:
            return _quoted((file.path or b"").replace(b"\n", b"%0A"))
        if file.is_reference:
            if b"\n" in (file.path or b""):
                raise FileError("a service cannot read a sequence whose path has a line break")
            return _quoted(file.path or b"")
        file = file.kept(self._room)
        if file.contents is None or len(file.contents) > self._room:
            return self._pass(file)
        # The names of many small files can be longer than their contents. A byte may become %XX.
        size = len(file.contents) + len(_EMPTY_URI) + 3 * len(file.path or b"")
        self._room -= size
        self._room_in_batch -= size
        return file.as_uri()

    def _word(self, value: str | Text | File) -> bytes:
        """A `str` is one of this package's own words, and never the user's text."""
        if isinstance(value, Text):
            return _quoted(value.utf8.replace(b"\\", b"\\\\").replace(b"\n", b"\\n"))
        return self._file(value) if isinstance(value, File) else value.encode()

    def _option(self, name: str, setting: Setting) -> bytes:
        option = command_name(f"no_{name}" if setting.is_negated else name).encode()
        return option if setting.value is None else option + b"=" + self._word(setting.value)

    def _drawing(self, start: list[str], style: Style, *operands: Text | File) -> bytes:
        # The files whose contents do not fit still need room for their paths.
        paths = sum(len(one.path or b"") for one in operands if isinstance(one, File))
        self._room = min(MOST_INLINE_BYTES, self._room_in_batch) - paths
        options = [self._option(name, setting) for name, setting in style.items()]
        # After "--", a word that begins with a dash is not an option.
        return b" ".join([*map(str.encode, start), *options, b"--", *map(self._word, operands)])

    def _play(self, change: _changes.Play) -> bytes:
        clips, times_ms, style = change.clips, change.times_ms, dict(change.style)
        # The service takes a single --for as a limit on the whole playing. So a single clip with a
        # time is listed once for each pass, or is looped up to that limit if it has only one pass.
        if len(times_ms) == 1:
            loops = style.pop("loops", None)
            passes = int(str(loops.value)) if loops else 2 if "loop" in style else 1
            _check_count(passes, "passes of a single clip that has a time of its own")
            clips, times_ms = clips * passes, times_ms * passes
            if passes == 1:
                style["loop"] = Setting({})
            elif loops:
                style.pop("loop", None)
        _check_count(len(times_ms), "clips that have times of their own")
        times = [f"--for={time}" for time in times_ms]
        return self._drawing(["play", *_key_option(change.keys), *times], style, *clips)

    def line(self, change: Change) -> bytes:
        match change:
            case _changes.Labels(texts, style):
                _check_count(len(texts), "labels")
                options = [option for keys, _ in texts for option in _key_option(keys)]
                return self._drawing(["text", *options], style, *(Text(one) for _, one in texts))
            case _changes.Show(keys, source, style):
                exact = ["--dither=none"] if isinstance(source, Bits) else []
                return self._drawing(["show", *_key_option(keys), *exact], style, _as_file(source))
            case _changes.Play():
                return self._play(change)
        return " ".join(_plain_words(change)).encode()


def _plain_words(change: Change) -> list[str]:
    match change:
        case _changes.Stop(keys):
            return ["stop", *_key_option(keys)]
        case _changes.Clear(keys, color):
            return ["clear", f"--color={color.hex()}", *_key_option(keys)]
        case _changes.Backlight(keys, color, lower):
            options = [f"--lower={lower.hex()}"] if lower else []
            return ["color", color.hex(), *options, *_key_option(keys)]
        case _changes.Blink(keys, other, period_ms):
            options = [f"--period={period_ms}"] if period_ms else []
            return ["blink", other.hex() if other else "off", *options, *_key_option(keys)]
        case _changes.Hold(keys, milliseconds):
            return ["hold", str(milliseconds), *_key_option(keys)]
        case _changes.Brightness(percent):
            return ["brightness", str(percent)]
        case _changes.SleepTimer(milliseconds, brightness):
            options = [] if brightness is None else [f"--brightness={brightness}"]
            return ["sleep", str(milliseconds), *options]
        case _changes.Asleep(is_asleep):
            return ["sleep", "now"] if is_asleep else ["wake"]
        case _changes.Modes(keys, group, states):
            options = [f"--{mode}={'on' if is_on else 'off'}" for mode, is_on in states.items()]
            chosen = _key_option(keys) if group is None else [f"--group={group}"]
            return ["mode", *options, *chosen]
        case _changes.Group(keys, group):
            return ["group", str(group), *_key_option(keys)]
    assert isinstance(change, _changes.BlinkPeriod)
    raise NotSupportedError(
        "set_blink_period() does not work through a service: give blink() a period instead"
    )
