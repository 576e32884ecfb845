"""The files that a drawing reads: by their path, or from memory."""

import base64
import os
import stat
from contextlib import ExitStack
from dataclasses import dataclass
from tempfile import TemporaryFile
from urllib.parse import quote

from .errors import FileError

# As with the command. In base64, this many bytes fit well within the service's longest line.
MOST_COPIED_BYTES = 2 << 20


@dataclass(frozen=True)
class File:
    """A file's path, its contents, or both. The path may also be "-" or a data: URI."""

    path: bytes | None
    contents: bytes | None = None
    name: str = "the picture"  # What messages call it, if it has no path.

    @property
    def is_uri(self) -> bool:
        path = self.path or b""
        return path[:5].lower() == b"data:" and not os.path.exists(path)

    def pinned(self, most_bytes: int = MOST_COPIED_BYTES) -> "File":
        """Makes the file independent of the working directory, and copies it if it is small.

        Raises FileError if it cannot be read. A pipe is not opened, which would disturb its writer.
        """
        if self.path is None or self.contents is not None or self.path == b"-" or self.is_uri:
            return self
        contents = None
        try:
            status = os.stat(self.path)
            if stat.S_ISREG(status.st_mode):
                with open(self.path, "rb") as file:
                    contents = file.read() if 0 < status.st_size <= most_bytes else None
            whole = self.path if os.path.isabs(self.path) else os.path.join(os.getcwdb(), self.path)
        except OSError as error:
            name = self.path.decode(errors="replace")
            raise FileError(
                f"cannot read {name}: {error.strerror}; check its name and rights"
            ) from None
        return File(whole, contents)

    def as_uri(self) -> bytes:
        """The contents as a data: URI. It carries the file's name, for error messages."""
        assert self.contents is not None
        name = quote(self.path or self.name.encode(), safe="").encode()
        return b"data:;name=%b;base64,%b" % (name, base64.b64encode(self.contents))

    def descriptor(self, cleanup: ExitStack) -> int:
        """Opens the file, or else its contents as a file in memory, until the `cleanup`."""
        if self.path is not None:
            # Opening a named pipe for reading would disturb its writer.
            mode = os.O_RDONLY if os.path.isfile(self.path) else os.O_PATH
            opened = os.dup(0) if self.path == b"-" else os.open(self.path, mode)
            cleanup.callback(os.close, opened)
            return opened
        # Some builds of Python, such as conda's, lack memfd_create().
        has_memfd = hasattr(os, "memfd_create")
        file = open(os.memfd_create("picture"), "wb") if has_memfd else TemporaryFile()
        cleanup.enter_context(file)
        file.write(self.contents or b"")
        file.flush()
        return file.fileno()
