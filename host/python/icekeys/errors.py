"""The package's exceptions and its warning."""


class Error(Exception):
    """`status` is the icekeys_status of icekeys.h."""

    status = -2


class ArgumentError(Error, ValueError):
    """The call itself is wrong."""

    status = -1


class NotFoundError(Error):
    """No such board is plugged in."""

    status = -3


class InUseError(Error):
    """Another program has the board open."""

    status = -5


class LinkError(Error):
    """USB failed, or the board fell silent."""

    status = -8


class NotSupportedError(Error):
    """These keys, or this board, cannot do that."""

    status = -10


class FileError(Error):
    """A file cannot be read."""

    status = -11


class ClosedError(Error):
    """The panel has been closed."""

    status = -13


class DrawingWarning(UserWarning):
    """It was drawn, but may not look as it was meant to."""


def error_for(status: int, message: bytes) -> Error:
    """Builds the exception for a status of the C library. Programs do not need it."""
    kind = next((kind for kind in Error.__subclasses__() if kind.status == status), Error)
    error = kind(message.decode(errors="replace"))
    error.status = status
    return error
