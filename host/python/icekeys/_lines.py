"""Turns changes into lines of the pipe's protocol."""

import os
from contextlib import ExitStack

from . import _changes
from ._changes import Change, Numbers
from ._files import MOST_INLINE_BYTES, File
from ._options import Style, Text, command_name
from ._pictures import Bits, Rgb
from .errors import ArgumentError, NotSupportedError

# In base64, this leaves room for the rest of the service's largest batch.
_MOST_INLINE_IN_BATCH = 4 * MOST_INLINE_BYTES
_MOST_OPERANDS = 256
_MOST_PASSED = 16

# What the service calls an array of booleans in its messages.
BITS_NAME = "the array of bool"


def _quoted(word: bytes) -> bytes:
    """Nothing is special between single quotes, and pieces that touch make one word."""
    assert b"\n" not in word
    return b"'" + word.replace(b"'", b"'\"'\"'") + b"'"


def _key_option(keys: Numbers) -> list[str]:
    return [] if keys is None else [f"--key={','.join(map(str, keys))}"]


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
            if not has_path or len(self.passed) < _MOST_PASSED:
                descriptor = file.descriptor(self._cleanup)
                whole = whole if has_path else b"/proc/%d/fd/%d" % (os.getpid(), descriptor)
                self.passed[whole] = descriptor
            self._names[file] = whole
        return _quoted(self._names[file])

    def _file(self, file: File) -> bytes:
        """Sends the contents if they fit, because the service may not be allowed to read them."""
        if file.is_uri:
            return _quoted((file.path or b"").replace(b"\n", b"%0A"))
        file = file.kept(self._room)
        if file.contents is None or len(file.contents) > self._room:
            return self._pass(file)
        self._room -= len(file.contents)
        self._room_in_batch -= len(file.contents)
        return file.as_uri()

    def _word(self, value: str | Text | File) -> bytes:
        """A `str` is one of this package's own words, and never the user's text."""
        if isinstance(value, Text):
            return _quoted(value.utf8.replace(b"\\", b"\\\\").replace(b"\n", b"\\n"))
        return self._file(value) if isinstance(value, File) else value.encode()

    def _option(self, name: str, value: str | Text | File | None) -> bytes:
        return command_name(name).encode() + (b"" if value is None else b"=" + self._word(value))

    def _drawing(self, start: list[str], style: Style, *operands: Text | File) -> bytes:
        if len(operands) > _MOST_OPERANDS:
            raise ArgumentError(f"a service takes {_MOST_OPERANDS} labels or clips in one call")
        self._room = min(MOST_INLINE_BYTES, self._room_in_batch)
        options = [self._option(name, setting.value) for name, setting in style.items()]
        # After "--", a word that begins with a dash is not an option.
        return b" ".join([*map(str.encode, start), *options, b"--", *map(self._word, operands)])

    def line(self, change: Change) -> bytes:
        match change:
            case _changes.Labels(texts, style):
                options = [option for keys, _ in texts for option in _key_option(keys)]
                return self._drawing(["text", *options], style, *(Text(one) for _, one in texts))
            case _changes.Show(keys, source, style):
                exact = ["--dither=none"] if isinstance(source, Bits) else []
                return self._drawing(["show", *_key_option(keys), *exact], style, _as_file(source))
            case _changes.Play(keys, clips, style):
                return self._drawing(["play", *_key_option(keys)], style, *clips)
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
