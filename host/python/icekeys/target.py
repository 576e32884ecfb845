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
"""How a picture is scaled to its target."""

Dither = Literal["none", "ordered", "diffusion"]
"""How grey becomes dots: not at all, in a regular pattern, or by error diffusion."""

Treatment = Literal["artwork", "photo"]
"""Whether a picture is drawn as a solid shape, or by its brightness."""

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
    """Something to draw on: the base class of `Panel`, `Key` and `Keys`.

    On a `Panel`, a label, picture or clip spans all keys. On `Keys`, each key gets the whole of it.
    Drawing on a key stops the clip that was playing there.

    Each call is one commit, unless it is in a `Panel.batch()`. It returns before the keys show the
    result. A call that is refused changes nothing. Besides the errors that it lists, a call can
    raise `ClosedError` after `Panel.close()`, and `ArgumentError` for a wrong colour or an empty
    selection of keys. While all boards are lost it raises `LinkError`, but the drawing is kept, and
    is shown when they are back.
    """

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
        """Sets the backlight to the nearest colour that each key can show.

        Args:
            color: The colour, such as `"orange"`, `"#f80"` or `(255, 136, 0)`.
        """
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
        """Draws a label, by default centred and in the largest size that fits.

        It gives a `DrawingWarning` if no font has a character, or if the text had to be shortened,
        set smaller than `size`, or broken inside a word.

        Args:
            text: The text, of up to 64 KiB in UTF-8. It wraps at spaces, and a newline ends a line.
            color: Also sets the backlight, in the same commit. None leaves it as it is.
            title: A small line above the text.
            icon: A picture file, which is drawn above the text.
            bar: Draws a level bar below the text, filled from 0 to 1. The command's `--bar` takes 0
                to 100 instead. None draws no bar.
            font: A TTF, OTF, PCF or BDF file. None is the built-in bold type.
            size: The type's size in pixels, from 1 to 9999. Text that does not fit is set smaller.
                None or 0 chooses the size automatically.
            size_of: A sample such as `"88:88"`. The label gets the size in which the sample fits
                without wrapping, so that a changing value keeps its layout.
            align: The horizontal position of the lines.
            valign: The vertical position of the text.
            invert: Exchanges dark and light.
            scroll: Moves the text through as one line, while the program goes on.
            speed: With `scroll`, pixels a second, from 0.1 to 10000. None or 0 is the width of the
                key, or of the panel, in two seconds.
            loop: With `scroll`, repeats until `stop()` or the next drawing.

        Raises:
            ArgumentError: An option is out of range, or a string holds a zero character.
            FileError: The font or the icon cannot be read.
        """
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
        """Shows a picture, or the first frame of a clip.

        The picture keeps its proportions on the glass, but one of exactly the target's size maps
        pixel for pixel. An array of `bool` of that size is the fastest form: without `invert` and
        `light_keys` it is sent as it is, and the other picture options are ignored. A picture that
        loses all its content, and comes out blank, gives a `DrawingWarning`.

        Args:
            picture: The picture, of up to 100 megapixels. docs/pictures.md lists the file formats.
            color: Also sets the backlight, in the same commit. None leaves it as it is.
            fit: `"fit"` shows all of the picture, centred on the background. `"fill"` crops it so
                that it leaves no margins, and `"stretch"` distorts it.
            dither: How grey becomes dots. Giving it also treats the picture as a photograph. None
                means no dots for artwork, and `"diffusion"` for a photograph.
            treat_as: `"artwork"` is drawn as a solid shape, and a `"photo"` by its brightness. None
                guesses from the picture.
            threshold: From 1 to 99 percent. A higher value makes fainter colours part of artwork's
                shape, or more of a photograph dark, which is then not dithered. None or 0 sets no
                threshold.
            invert: Exchanges dark and light.
            background: The colour of margins and of transparent parts. None is white, or the
                detected background of artwork.
            light_keys: Sets each key's backlight to the average colour of its part of the picture.

        Raises:
            ArgumentError: An option is out of range, or `"ordered"` or `"diffusion"` is combined
                with `threshold` or with artwork. Or an array has the wrong type or shape.
            FileError: The file cannot be read or decoded.
            TypeError: `picture` has none of the types of a `Picture`.
        """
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
        """Starts one or more clips, which play in turn while the program goes on.

        Late frames are dropped, and the last frame stays on the keys. A clip that fails after it
        has started ends with an `EventType.ERROR` event.

        Args:
            *paths: The files of the clips, at least one.
            color: Also sets the backlight, in the same commit. None leaves it as it is.
            loop: Repeats the whole list until `stop()` or the next drawing.
            loops: How many times the whole list plays, from 1. It overrules `loop`. None or 0
                leaves the choice to `loop`.
            seconds: Ends the playing after this time at the latest, from 0.001 to 2147483. None
                sets no limit.
            fps: Frames a second, from 0.001 to 100000. None or 0 keeps the file's timing. -1 shows
                every frame as fast as the board can, like the command's `--fps max`.
            fit: `"fit"` shows all of the picture, centred on the background. `"fill"` crops it so
                that it leaves no margins, and `"stretch"` distorts it.
            dither: How grey becomes dots. Giving it also treats the picture as a photograph. None
                means no dots for artwork, and `"ordered"` for a photograph.
            treat_as: `"artwork"` is drawn as a solid shape, and a `"photo"` by its brightness. None
                guesses from the picture.
            threshold: From 1 to 99 percent. A higher value makes fainter colours part of artwork's
                shape, or more of a photograph dark, which is then not dithered. None or 0 sets no
                threshold.
            invert: Exchanges dark and light.
            background: The colour of margins and of transparent parts. None is white, or the
                detected background of artwork.
            light_keys: Sets each key's backlight to the average colour of its part of the picture.

        Raises:
            ArgumentError: An option is out of range, or `"ordered"` or `"diffusion"` is combined
                with `threshold` or with artwork.
            FileError: A file cannot be read or decoded.
        """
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
        """Whether a clip or a scrolling label is playing on any of these keys."""
        return self._handle.media("media_count_playing", *self._c_keys()) > 0

    def stop(self) -> None:
        """Stops the clips and scrolling labels on these keys, which keep their current picture."""
        with self._batch(None):
            self._handle.media("media_stop", *self._c_keys())

    def blink(self, other: Color | None = "black") -> None:
        """Makes the backlight alternate between the key's own colour and another.

        All keys blink in step, once a second unless `Panel.set_blink_period()` changes that.

        Args:
            other: The second colour. Black is a dark backlight. None ends the blinking.
        """
        with self._batch(None, wakes_pump=True):
            rgb = None if other is None else _values.color(other)
            self._handle.media("set_blink", *self._c_keys(), rgb)

    def set_hold(self, seconds: float | None) -> None:
        """Reports long presses of these keys, each with one `EventType.HOLD` event.

        Args:
            seconds: How long a key must be down, from 0.001 to 2147483. None reports no long
                presses, as at first.

        Raises:
            ArgumentError: `seconds` is out of range.
        """
        with self._batch(None, wakes_pump=True):
            time = _values.milliseconds("seconds", seconds)
            self._handle.media("set_hold", *self._c_keys(), time)
