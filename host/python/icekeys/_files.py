"""The files that a drawing reads: by their path, from memory, or through a descriptor."""

import base64
import os
import re
import resource
import stat
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from tempfile import TemporaryFile
from urllib.parse import quote
from weakref import WeakSet

from . import _values
from .errors import ArgumentError, FileError

# As with the command. In base64, this many bytes fit well within the service's longest line.
MOST_INLINE_BYTES = 2 << 20
# A batch keeps a larger file open, and does not copy it.
_MOST_COPIED_BYTES = 64 << 20
# A file that changed more recently could change again and keep its times. FAT's are the coarsest.
_FILE_CLOCK_TICK_NS = 2_000_000_000
_LONGEST_MEMFD_NAME = 249

# These two match what the C library takes for a URL, and for the number in a pattern.
_URL = re.compile(rb"[A-Za-z0-9]{2,}://")
_NUMBER_FIELD = re.compile(rb"%[0-9]*d")
# This is left of a URL that has been through pathlib, or has something in front of it.
_TRACE_OF_URL = re.compile(rb"[A-Za-z0-9]{2}:/|://")


class Descriptor:
    """Closes with its last reference at the latest."""

    def __init__(self, number: int) -> None:
        self.number = number

    def close(self, close: Callable[[int], None] = os.close) -> None:
        number, self.number = self.number, -1
        if number >= 0:
            close(number)

    __del__ = close


def _version_of(status: os.stat_result) -> tuple[int, ...]:
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


@dataclass(frozen=True)
class File:
    """A file's path, its contents, or both. The path may also be "-" or a data: URI."""

    path: bytes | None = field(repr=False)  # A URL may hold a password.
    contents: bytes | None = None
    name: str = "the picture"  # What messages call it, if it has no path.
    held: Descriptor | None = None  # Keeps a file or pipe that was not copied.
    # While a regular file has this version, its path is as good as its contents or descriptor.
    version: tuple[int, ...] | None = None
    # A URL or a sequence of pictures cannot be copied or held open, so its path is passed on.
    is_reference: bool = False

    @property
    def is_uri(self) -> bool:
        path = self.path or b""
        return path[:5].lower() == b"data:" and not os.path.exists(path)

    @property
    def is_only_a_path(self) -> bool:
        return self.contents is None and self.held is None

    @property
    def can_be_kept(self) -> bool:
        return self.path not in (None, b"-") and not self.is_reference and not self.is_uri

    def is_unchanged(self) -> bool:
        """Whether the path still leads to what has been kept."""
        with suppress(OSError):
            return self.version == _version_of(os.stat(self.path or ""))
        return False

    def kept(self, most_bytes: int) -> "File":
        """Makes the file independent of its path. It is copied if it is small, and else held open.

        Raises FileError if it cannot be read.
        """
        if self.path is None or not self.is_only_a_path or not self.can_be_kept:
            return self
        try:
            held = Descriptor(os.open(self.path, os.O_RDONLY | os.O_NONBLOCK | os.O_NOCTTY))
            status = os.fstat(held.number)
            whole = self.path if os.path.isabs(self.path) else os.path.join(os.getcwdb(), self.path)
            if not stat.S_ISREG(status.st_mode):
                return File(whole, held=held)
            if not 0 < status.st_size <= most_bytes:
                return File(whole, held=held, version=_version_of(status))
            is_settled = time.time_ns() > status.st_ctime_ns + _FILE_CLOCK_TICK_NS
            with open(held.number, "rb", closefd=False) as file:
                return File(whole, file.read(), version=_version_of(status) if is_settled else None)
        except OSError as error:
            name = self.path.decode(errors="replace")
            raise FileError(
                f"cannot read {name}: {error.strerror}; check its name and rights"
            ) from None

    def as_uri(self) -> bytes:
        """The contents as a data: URI. It carries the file's name, for error messages."""
        assert self.contents is not None
        name = quote(self.path or self.name.encode(), safe="").encode()
        return b"data:;name=%b;base64,%b" % (name, base64.b64encode(self.contents))

    def descriptor(self, cleanup: ExitStack) -> int:
        """Returns a descriptor of what has been kept, or of "-". It lasts until the `cleanup`."""
        if self.contents is None:
            copy = Descriptor(os.dup(self.held.number if self.held else 0))
            cleanup.callback(copy.close)
            return copy.number
        name = os.fsdecode((self.path or self.name.encode())[-_LONGEST_MEMFD_NAME:])
        # Some builds of Python, such as conda's, lack memfd_create().
        has_memfd = hasattr(os, "memfd_create")
        file = open(os.memfd_create(name), "r+b") if has_memfd else TemporaryFile()
        cleanup.enter_context(file)
        file.write(self.contents)
        file.seek(0)
        return file.fileno()


def _is_url(name: str, path: bytes) -> bool:
    """Refuses a damaged URL. It would be taken for a missing file, whose whole name is reported."""
    if not _TRACE_OF_URL.search(path) or path[:5].lower() == b"data:" or os.path.exists(path):
        return False
    if _URL.match(path):
        return True
    if os.path.isdir(os.path.dirname(path)):
        return False
    raise FileError(
        f"{name} names no file, and is not a URL either: "
        "give a URL as a string that begins with its protocol and two slashes"
    )


def named_file(name: str, value: _values.FilePath) -> File:
    """Checks the argument `name`, which is a picture or a font."""
    path = _values.text(name, value)
    if _is_url(name, path):
        raise FileError(f"{name} is a URL, which only play() takes: download it first")
    return File(path)


def named_clip(name: str, value: _values.FilePath) -> File:
    """Checks the argument `name`, which may also be a URL, a folder or a pattern."""
    file = File(path := _values.text(name, value))
    if _is_url(name, path):
        if b"\n" in path or b"\r" in path:
            raise ArgumentError(f"{name} has a URL with a line break: leave that out")
        return File(path, is_reference=True)
    if not file.can_be_kept:
        return file
    # A sequence is listed later, and perhaps by a service, so from another working directory.
    if os.path.isdir(path):
        return File(os.path.realpath(path), is_reference=True)
    folder, pattern = os.path.split(path)
    if _NUMBER_FIELD.search(pattern) and not os.path.exists(path):
        return File(os.path.join(os.path.realpath(folder), pattern), is_reference=True)
    return file


# The clips that all batches hold open. Batches can be nested, so they need one count.
_HELD_CLIPS: WeakSet[Descriptor] = WeakSet()


def _may_hold_another_clip() -> bool:
    """Leaves most of the process's descriptors for the program, and for playing the clips."""
    return len(_HELD_CLIPS) < resource.getrlimit(resource.RLIMIT_NOFILE)[0] // 4


class Keeper:
    """Keeps the files of one batch, with one copy of each, however often it is named."""

    def __init__(self) -> None:
        self._kept: dict[tuple[bytes, bool], File] = {}

    def keep(self, file: File, is_clip: bool = False) -> File:
        if not file.path or not file.can_be_kept:
            return file
        place = os.path.abspath(file.path), is_clip
        earlier = self._kept.get(place)
        if earlier and earlier.is_unchanged():
            return earlier
        if is_clip and not _may_hold_another_clip() and os.path.isfile(file.path):
            return File(os.path.realpath(file.path))
        kept = file.kept(0 if is_clip else _MOST_COPIED_BYTES)
        if is_clip and kept.held:
            _HELD_CLIPS.add(kept.held)
        if earlier and kept.contents is not None and kept.contents == earlier.contents:
            kept = replace(kept, contents=earlier.contents)
        self._kept[place] = kept
        return kept
