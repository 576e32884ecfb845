"""The package's exceptions and its warning."""


class Error(Exception):
    """The base class of the package's exceptions. Its message gives the cause.

    A failure that has no subclass, such as a missing permission, raises `Error` itself.

    Attributes:
        status: The negative `icekeys_status` of icekeys.h that matches the failure.
    """

    status = -2


class ArgumentError(Error, ValueError):
    """An argument is malformed or out of range, or the call is not allowed at this point."""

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
    """These keys, or this board, cannot do what was asked."""

    status = -10


class FileError(Error):
    """A file cannot be read or decoded, or a panel file has a mistake."""

    status = -11


class ClosedError(Error):
    """The panel was used after it had been closed."""

    status = -13


class DrawingWarning(UserWarning):
    """A label or picture was drawn, but may not look as intended."""


def error_for(status: int, message: bytes) -> Error:
    """Builds the exception for a status of the C library. Programs do not need it."""
    kind = next((kind for kind in Error.__subclasses__() if kind.status == status), Error)
    error = kind(message.decode(errors="replace"))
    error.status = status
    return error
