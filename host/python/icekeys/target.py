"""The drawing methods that one key, a selection of keys and the whole panel share."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from ctypes import byref, c_char_p, c_int
from typing import Literal

from . import _pictures, _structs, _values
from ._handle import Handle
from ._pictures import Picture
from ._pump import Pump
from ._values import Color, FilePath
from .errors import ArgumentError

Fit = Literal["fit", "fill", "stretch"]
Dither = Literal["none", "ordered", "diffusion"]
Treatment = Literal["artwork", "photo"]

_ALL_KEYS = -1


def _picture_options(
    fit: Fit,
    dither: Dither | None,
    treat_as: Treatment | None,
    threshold: int | None,
    invert: bool,
    background: Color | None,
    light_keys: bool,
) -> _structs.PictureOptions:
    return _structs.PictureOptions(
        fit=_values.choice("fit", fit, ("fit", "fill", "stretch")),
        dither=_values.choice("dither", dither, (None, "none", "ordered", "diffusion")),
        treatment=_values.choice("treat_as", treat_as, (None, "artwork", "photo")),
        threshold=_values.integer("threshold", threshold or 0, 99),
        invert=invert,
        background=None if background is None else _values.color(background),
        light_keys=light_keys,
    )


class Target:
    """Each call is one commit, unless it is in a batch. One that fails changes nothing."""

    def __init__(
        self, handle: Handle, pump: Pump, numbers: Sequence[int] | None, sizes: set[tuple[int, int]]
    ) -> None:
        """`numbers` is None for the whole panel. `sizes` has each (height, width) to be drawn."""
        self._handle = handle
        self._pump = pump
        self._numbers = numbers
        self._sizes = sizes

    def _c_keys(self) -> tuple[object, int]:
        """The `keys` and `count` arguments of a C function."""
        if self._numbers is None:
            return None, 0
        # C would take an empty list to mean the whole panel.
        if not self._numbers:
            raise ArgumentError("no key is chosen: choose at least one")
        return (c_int * len(self._numbers))(*self._numbers), len(self._numbers)

    @contextmanager
    def _batch(self, color: Color | None, wakes_pump: bool = False) -> Iterator[None]:
        """Makes the block one batch, which also sets the backlight if `color` is given.

        `wakes_pump` is for anything that goes on afterwards, such as a clip or blinking.
        """
        with self._handle.batch():
            yield
            if color is not None:
                rgb = _values.color(color)
                for number in (_ALL_KEYS,) if self._numbers is None else self._numbers:
                    self._handle.panel("set_color", number, *rgb)
        if wakes_pump:
            self._pump.wake()

    def set_color(self, color: Color) -> None:
        """Lights the backlight: "orange", "#f80" or (255, 136, 0)."""
        with self._batch(color):
            pass

    def text(
        self,
        text: str,
        *,
        color: Color | None = None,
        title: str | None = None,
        icon: FilePath | None = None,
        bar: float | None = None,
        font: FilePath | None = None,
        size: int | None = None,
        size_of: str | None = None,
        align: Literal["left", "center", "right"] = "center",
        valign: Literal["top", "middle", "bottom"] = "middle",
        invert: bool = False,
        scroll: bool = False,
        speed: float | None = None,
        loop: bool = False,
    ) -> None:
        """Draws a label. `bar` is a level from 0 to 1, and `speed` is in pixels a second."""
        with self._batch(color, wakes_pump=scroll):
            options = _structs.LabelOptions(
                title=_values.text_or_none(title),
                icon=_values.text_or_none(icon),
                has_level=bar is not None,
                level=bar or 0,
                font=_values.text_or_none(font),
                type_size=_values.integer("size", size or 0),
                size_of=_values.text_or_none(size_of),
                align=_values.choice("align", align, ("center", "left", "right")),
                valign=_values.choice("valign", valign, ("middle", "top", "bottom")),
                invert=invert,
                scroll=scroll,
                speed=speed or 0,
                loop=loop,
            )
            self._handle.draw("draw_label", *self._c_keys(), _values.text(text), byref(options))

    def _set_bits(self, bits: bytes) -> None:
        ((height, _),) = self._sizes
        self._handle.media("media_stop", *self._c_keys())
        if self._numbers is None:
            self._handle.panel("set_panel_picture", bits, len(bits) // height)
        for number in self._numbers or ():
            self._handle.panel("set_picture", number, bits, len(bits) // height)

    def _draw(self, picture: Picture, options: _structs.PictureOptions) -> None:
        with _pictures.opened(picture) as source:
            if isinstance(source, _pictures.Rgb):
                pixels = (source.data, source.width, source.height, 3 * source.width)
                self._handle.draw("draw_pixels", *self._c_keys(), *pixels, byref(options))
            else:
                path = _values.text(source)
                self._handle.draw("draw_picture", *self._c_keys(), path, byref(options))

    def show(
        self,
        picture: Picture,
        *,
        color: Color | None = None,
        fit: Fit = "fit",
        dither: Dither | None = None,
        treat_as: Treatment | None = None,
        threshold: int | None = None,
        invert: bool = False,
        background: Color | None = None,
        light_keys: bool = False,
    ) -> None:
        """Shows a path, a file's bytes, a Pillow image or a NumPy array, where True is light."""
        with self._batch(color):
            is_plain = not (invert or light_keys)
            if is_plain and (bits := _pictures.packed_bits(picture, self._sizes)):
                self._set_bits(bits)
            else:
                style = (fit, dither, treat_as, threshold, invert, background, light_keys)
                self._draw(picture, _picture_options(*style))

    def play(
        self,
        *paths: FilePath,
        color: Color | None = None,
        loop: bool = False,
        loops: int | None = None,
        seconds: float | None = None,
        fps: float | None = None,
        fit: Fit = "fit",
        dither: Dither | None = None,
        treat_as: Treatment | None = None,
        threshold: int | None = None,
        invert: bool = False,
        background: Color | None = None,
        light_keys: bool = False,
    ) -> None:
        """Starts clips, which play in turn while the program goes on."""
        with self._batch(color, wakes_pump=True):
            style = (fit, dither, treat_as, threshold, invert, background, light_keys)
            options = _picture_options(*style)
            options.loop = loop
            options.loops = _values.integer("loops", loops or 0)
            options.duration_ms = _values.milliseconds("seconds", seconds)
            options.fps = fps or 0
            names = (c_char_p * len(paths))(*map(_values.text, paths))
            self._handle.draw("play_clips", *self._c_keys(), names, len(paths), byref(options))

    @property
    def is_playing(self) -> bool:
        return self._handle.media("media_count_playing", *self._c_keys()) > 0

    def stop(self) -> None:
        """Stops clips and scrolling labels. The keys keep their picture."""
        with self._batch(None):
            self._handle.media("media_stop", *self._c_keys())

    def blink(self, other: Color | None = "black") -> None:
        """Changes the backlight to `other` and back, in step with all keys. None ends it."""
        with self._batch(None, wakes_pump=True):
            rgb = None if other is None else _values.color(other)
            self._handle.media("set_blink", *self._c_keys(), rgb)

    def set_hold(self, seconds: float | None) -> None:
        """A key that has been down for so long gives a hold event. None is never."""
        with self._batch(None, wakes_pump=True):
            time = _values.milliseconds("seconds", seconds)
            self._handle.media("set_hold", *self._c_keys(), time)
