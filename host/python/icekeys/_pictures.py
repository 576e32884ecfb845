"""Converts files, Pillow images and NumPy arrays to bits, RGB pixels or a file."""

import io
import os
import sys
from dataclasses import dataclass
from typing import Any, Protocol

from . import _values
from ._files import File, named_file
from ._values import FilePath
from .errors import ArgumentError


class Pixels(Protocol):
    """A Pillow image or a NumPy array."""

    @property
    def __array_interface__(self) -> dict[str, Any]:
        ...


Picture = FilePath | bytes | Pixels
"""A path, the bytes of a picture file, a Pillow image or a NumPy array.

An array has the shape (height, width) or (height, width, channels), with 1, 3 or 4 channels for
grey, RGB or RGBA. Its type is `uint8`, or `bool` with True for light.
"""


@dataclass(frozen=True)
class Rgb:
    data: bytes
    width: int
    height: int


@dataclass(frozen=True)
class Bits:
    """Rows of pixels as in a PBM file, in exactly the size of their target."""

    data: bytes
    width: int
    height: int


def _is_instance(value: object, module: str, name: str) -> bool:
    """Like isinstance(), but does not import the module: NumPy and Pillow are optional."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def packed_bits(picture: Any, sizes: set[tuple[int, int]]) -> Bits | None:
    """Returns None unless the picture is an array of booleans that has every target's size.

    In the array, True is light. In the packed result, a set bit is dark.
    """
    if _is_instance(picture, "numpy", "ndarray") and picture.dtype == bool:
        if sizes == {picture.shape}:
            packed = ~sys.modules["numpy"].packbits(picture, axis=1)
            return Bits(packed.tobytes(), picture.shape[1], picture.shape[0])
    return None


def _from_array(array: Any) -> Rgb | bytes:
    if array.dtype == bool:
        array = array.astype("uint8") * 255
    if array.ndim == 2:
        array = array[:, :, None]
    if array.dtype != "uint8" or array.ndim != 3 or array.shape[2] not in (1, 3, 4):
        raise ArgumentError(
            f"picture is an array of {array.dtype} with the shape {array.shape}: "
            "give bool or uint8, as rows, columns, and 1, 3 or 4 channels"
        )
    height, width, channels = array.shape
    if channels == 4:
        # C takes transparency only from a file, and PAM is the simplest format that has it.
        header = f"P7\nWIDTH {width}\nHEIGHT {height}\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\n"
        return f"{header}ENDHDR\n".encode() + bytes(array.tobytes())
    return Rgb((array.repeat(3, axis=2) if channels == 1 else array).tobytes(), width, height)


def _from_image(image: Any) -> Rgb | bytes:
    # Plain RGB would lose transparency and 16-bit depth, so such images go as a PNG file.
    if image.mode in ("RGBA", "LA", "I", "I;16") or "transparency" in image.info:
        file = io.BytesIO()
        image.save(file, "PNG", compress_level=0)
        return file.getvalue()
    return Rgb(image.convert("RGB").tobytes(), image.width, image.height)


def converted(picture: Picture, is_raw: bool) -> Rgb | File:
    if is_raw and not isinstance(picture, (str, os.PathLike, bytes)):
        raise _values.wrong_type("picture", picture, "a path or bytes, or leave out raw")
    source: object = picture
    if _is_instance(source, "numpy", "ndarray"):
        source = _from_array(source)
    elif _is_instance(source, "PIL.Image", "Image"):
        source = _from_image(source)

    if isinstance(source, Rgb):
        if not source.data:
            raise ArgumentError(f"picture has {source.width}x{source.height} pixels: give it some")
        return source
    if isinstance(source, (str, os.PathLike)):
        return named_file("picture", source)
    if isinstance(source, bytes):
        return File(None, source)
    wanted = "a path, a file's bytes, a Pillow image or a NumPy array"
    raise _values.wrong_type("picture", picture, wanted)
