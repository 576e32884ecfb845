"""The drawing methods that one key, a selection of keys and the whole panel share."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Literal

from . import _changes, _options, _pictures, _values
from ._changes import Change, Numbers
from ._files import named_clip
from ._handle import Handle
from ._pictures import Picture
from ._values import Color, FilePath
from .errors import ArgumentError

Fit = Literal["fit", "fill", "stretch"]
"""How a picture is scaled to its target."""

Dither = Literal["none", "ordered", "diffusion"]
"""How grey becomes dots: not at all, in a regular pattern, or by error diffusion."""

Treatment = Literal["guess", "artwork", "photo"]
"""Whether a picture is drawn as a solid shape, or by its brightness."""

Turn = Literal[0, 90, 180, 270]
"""A clockwise angle in degrees."""

RawFrames = tuple[int, int] | tuple[int, int, str]
"""The `(width, height)` or `(width, height, format)` of frames that have no header.

The width and height are in pixels, from 1 to 65535. The format is FFmpeg's name for the layout of
the pixels, such as `"gray"`, `"bgra"` or `"yuv420p"`. Without one, it is `"rgb24"`.
"""


class Target:
    """Something to draw on: the base class of `Panel`, `Key` and `Keys`.

    On a `Panel`, a label, picture or clip spans all keys. On `Keys`, each key gets the whole of it.
    Drawing on a key stops the clip that was playing there.

    Each call is one commit, unless it is in a `Panel.batch()`. It returns before the keys show the
    result, or through a service when they do. A call that is refused changes nothing. Besides the
    errors that it lists, a call can raise `ClosedError` after `Panel.close()`, `TypeError` for an
    argument of the wrong type, and `ArgumentError` for a wrong colour or an empty selection of
    keys. While all boards are lost it raises `LinkError`, but the drawing is kept, and is shown
    when they are back. Through a service, that gives a `DrawingWarning` instead.
    """

    def __init__(self, handle: Handle, numbers: Numbers, sizes: set[tuple[int, int]]) -> None:
        """`numbers` is None for the whole panel. `sizes` has each (height, width) to be drawn."""
        self._handle = handle
        self._numbers = numbers
        self._sizes = sizes

    def _chosen(self) -> Numbers:
        # C would take an empty list to mean the whole panel.
        if self._numbers == ():
            raise ArgumentError("no key is chosen: choose at least one")
        return self._numbers

    @contextmanager
    def _drawing(self, color: Color | None) -> Iterator[list[Change]]:
        """Makes the block's changes one commit, which also sets the backlight to any `color`."""
        with self._handle.changing() as changes:
            yield changes
            if color is not None:
                changes.append(_changes.Backlight(self._numbers, _values.color("color", color)))

    def set_color(self, color: Color | None, *, lower: Color | None = None) -> None:
        """Sets the backlight to the nearest colour that each key can show.

        Args:
            color: The colour, such as `"orange"`, `"#f80"` or `(255, 136, 0)`. None changes
                nothing.
            lower: Another colour for the lower half of each key. None gives the key one colour.

        Raises:
            NotSupportedError: `lower` is given, and a key is not an `sd3624`.
        """
        with self._handle.changing() as changes:
            if color is None:
                return
            rgb = _values.color("color", color)
            lower_rgb = None if lower is None else _values.color("lower", lower)
            if self._numbers != ():
                changes.append(_changes.Backlight(self._numbers, rgb, lower_rgb))

    def clear(self, *, color: Color = "white") -> None:
        """Makes the keys blank, and stops their clips, scrolling labels and blinking.

        The panel's brightness stays as it is, and so do the keys' modes.

        Args:
            color: The backlight. White is as after start-up, and black turns it off.
        """
        with self._handle.changing() as changes:
            changes.append(_changes.Clear(self._chosen(), _values.color("color", color)))

    def _texts(self, text: str | Sequence[str]) -> list[tuple[Numbers, bytes]]:
        keys = self._chosen()
        if isinstance(text, (str, bytes)) or not isinstance(text, Sequence):
            return [(keys, _values.text("text", text))]
        if keys is None or len(keys) != len(text):
            raise ArgumentError(f"text has {len(text)} labels: draw them on as many keys")
        return [((key,), _values.text("text", one)) for key, one in zip(keys, text)]

    def text(
        self,
        text: str | Sequence[str],
        *,
        color: Color | None = None,
        title: str | None = None,
        icon: FilePath | None = None,
        bar: float | None = None,
        font: FilePath | None = None,
        size: int | Literal["same", "fit"] | None = None,
        size_of: str | None = None,
        align: Literal["left", "center", "right"] = "center",
        valign: Literal["top", "middle", "bottom"] = "middle",
        invert: bool = False,
        scroll: bool = False,
        speed: float | None = None,
        loop: bool = False,
        loops: int | None = None,
        seconds: float | None = None,
        turn: Turn = 0,
        title_style: Literal["plain", "underlined", "bar"] = "plain",
        bar_style: Literal["left", "middle", "marker"] = "left",
        margin: bool = False,
        dither: Dither | None = None,
        treat_as: Treatment | None = None,
        threshold: int | None = None,
        background: Color | None = None,
    ) -> None:
        """Draws a label, by default centred and in the largest size that fits.

        It gives a `DrawingWarning` if no font has a character, or if the text had to be shortened,
        set smaller than `size`, or broken inside a word.

        Args:
            text: The text, of up to 64 KiB in UTF-8. It wraps at spaces, and a newline ends a line.
                On `Keys`, it may also be a list with one text for each key.
            color: Also sets the backlight, in the same commit. None leaves it as it is.
            title: A small line above the text.
            icon: A picture file, which is drawn above the text.
            bar: Draws a level bar below the text, filled from 0 to 1. The command's `--bar` takes 0
                to 100 instead. None draws no bar.
            font: A TTF, OTF, PCF or BDF file. None is the built-in bold type.
            size: The type's size in pixels, from 1 to 9999. Text that does not fit is set smaller.
                With `"fit"`, each label gets the largest size that fits. With `"same"`, all get the
                largest size that fits every one of them. None or 0 is `"same"` for a list of texts,
                and otherwise `"fit"`.
            size_of: A sample such as `"88:88"`. The label gets the size in which the sample fits
                without wrapping, so that a changing value keeps its layout.
            align: The horizontal position of the lines.
            valign: The vertical position of the text.
            invert: Exchanges dark and light.
            scroll: Moves the text through as one line, while the program goes on.
            speed: With `scroll`, pixels a second, from 0.1 to 10000. None or 0 is the width of the
                key, or of the panel, in two seconds.
            loop: With `scroll`, repeats until `stop()` or the next drawing.
            loops: With `scroll`, how many times the text passes, from 1. It overrules `loop`.
            seconds: With `scroll`, stops after this time at the latest, from 0.001 to 2147483.
            turn: Turns the label clockwise on each key, by this many degrees. It needs keys,
                and not the whole panel.
            title_style: Whether the title is plain, underlined, or light on a dark bar.
            bar_style: Whether the level bar is filled from its left end or from its middle, or has
                a narrow marker.
            margin: Keeps one pixel clear around the text, where that does not harm the layout.
            dither: For the icon, as in `show()`.
            treat_as: For the icon, as in `show()`.
            threshold: For the icon, as in `show()`.
            background: For the icon, as in `show()`.

        Raises:
            ArgumentError: An option is out of range, or a string holds a zero character.
            FileError: The font or the icon cannot be read.
        """
        arguments = dict(locals())
        with self._drawing(color) as changes:
            texts = self._texts(text)
            if len(texts) > 1 and not size:
                arguments["size"] = "same"
            if size_of and arguments["size"] == "same":
                arguments["size"] = "fit"  # The sample decides, as it does in the command.
            style = _options.style_of(arguments, self._numbers is None)
            changes.append(_changes.Labels(texts, style))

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
        turn: Turn = 0,
        region: tuple[int, int, int, int] | None = None,
        raw: RawFrames | None = None,
    ) -> None:
        """Shows a picture, or the first frame of a clip.

        The picture keeps its proportions on the glass, but one of exactly the target's size maps
        pixel for pixel. An array of `bool` of that size is the fastest form: without `invert`,
        `light_keys`, `turn` and `region` it is sent as it is, and the other picture options are
        ignored. A picture that loses all its content, and comes out blank, gives a
        `DrawingWarning`.

        Args:
            picture: The picture, of up to 100 megapixels. docs/pictures.md lists the file formats.
            color: Also sets the backlight, in the same commit. None leaves it as it is.
            fit: `"fit"` shows all of the picture, centred on the background. `"fill"` crops it so
                that it leaves no margins, and `"stretch"` distorts it.
            dither: How grey becomes dots. Giving it also treats the picture as a photograph. None
                means no dots for artwork, and `"diffusion"` for a photograph.
            treat_as: `"artwork"` is drawn as a solid shape, and a `"photo"` by its brightness. None
                or `"guess"` decides from the picture.
            threshold: From 1 to 99 percent. A higher value makes fainter colours part of artwork's
                shape, or more of a photograph dark, which is then not dithered. None or 0 sets no
                threshold.
            invert: Exchanges dark and light.
            background: The colour of margins and of transparent parts. None is white, or the
                detected background of artwork.
            light_keys: Sets each key's backlight to the average colour of its part of the picture.
            turn: Turns the picture clockwise on each key, by this many degrees. It needs keys,
                and not the whole panel.
            region: Draws only in this rectangle of each key, and keeps the rest. It is `(x, y,
                width, height)` in pixels. It needs keys, and cannot be combined with `turn`.
            raw: Reads the file or the bytes as a frame with no header, as in `(640, 360, "gray")`.
                None recognises the format by the content.

        Raises:
            ArgumentError: An option is out of range, or `"ordered"` or `"diffusion"` is combined
                with `threshold` or with artwork. Or an array has the wrong type or shape.
            FileError: The file cannot be read or decoded, or is a URL.
            TypeError: `picture` has none of the types of a `Picture`, or is an image or an array
                although `raw` is given.
        """
        arguments = dict(locals())
        with self._drawing(color) as changes:
            keys = self._chosen()
            is_plain = not (invert or light_keys or turn or region) and raw is None
            if is_plain and (bits := _pictures.packed_bits(picture, self._sizes)):
                changes.append(_changes.Show(keys, bits, {}))
            else:
                style = _options.style_of(arguments, keys is None)
                source = _pictures.converted(picture, is_raw="raw" in style)
                changes.append(_changes.Show(keys, source, style))

    def play(
        self,
        *paths: FilePath,
        color: Color | None = None,
        loop: bool = False,
        loops: int | None = None,
        seconds: float | Sequence[float] | None = None,
        fps: float | Fraction | Literal["max"] | None = None,
        live: bool | None = None,
        raw: RawFrames | None = None,
        fit: Fit = "fit",
        dither: Dither | None = None,
        treat_as: Treatment | None = None,
        threshold: int | None = None,
        invert: bool = False,
        background: Color | None = None,
        light_keys: bool = False,
        turn: Turn = 0,
    ) -> None:
        """Starts a stream, or clips that play in turn, while the program goes on.

        Late frames are dropped, and the last frame stays on the keys. A clip that fails after it
        has started ends with an `EventType.ERROR` event.

        The call does not wait for a URL's sender. A live URL plays until `stop()` or the next
        drawing, and is opened again whenever its sender has gone. Warnings that arise during the
        playing, as when a stream stops or resumes, go to the `logging` logger `"icekeys"`. No
        message holds a URL's password. docs/live-video.md lists the protocols.

        Args:
            *paths: The clips, at least one. Each is a file, or a sequence of pictures that is given
                as a folder or as a pattern such as `"frames/%03d.png"`. A URL is a string, and must
                be the only path.
            color: Also sets the backlight, in the same commit. None leaves it as it is.
            loop: Repeats the whole list until `stop()` or the next drawing.
            loops: How many times the whole list plays, from 1. It overrules `loop`. None or 0
                leaves the choice to `loop`.
            seconds: Ends the playing after this time at the latest, from 0.001 to 2147483. None
                sets no limit. It may instead be a list with a time for each path, all of which must
                then be files. Each clip is cut short or repeated to fill its time. A service takes
                up to 256 such times.
            fps: Frames a second, from 0.001 to 100000, as in `25` or `Fraction(30000, 1001)`. None
                or 0 keeps the file's timing. `"max"` or -1 shows every frame, as fast as the board
                can. For a live clip, a number is the highest rate.
            live: True shows the newest frame as soon as it is decoded, and drops what the panel
                cannot take. It needs a single file, pipe or URL. False plays by the time stamps,
                and ends when the stream ends. With None, only a URL whose stream has no length is
                live.
            raw: Reads frames with no header, as in `(640, 360, "gray")`. They are shown as they
                arrive, unless `fps` is given. None recognises the format by the content.
            fit: `"fit"` shows all of the picture, centred on the background. `"fill"` crops it so
                that it leaves no margins, and `"stretch"` distorts it.
            dither: How grey becomes dots. Giving it also treats the picture as a photograph. None
                means no dots for artwork, and `"ordered"` for a photograph.
            treat_as: `"artwork"` is drawn as a solid shape, and a `"photo"` by its brightness. None
                or `"guess"` decides from the picture.
            threshold: From 1 to 99 percent. A higher value makes fainter colours part of artwork's
                shape, or more of a photograph dark, which is then not dithered. None or 0 sets no
                threshold.
            invert: Exchanges dark and light.
            background: The colour of margins and of transparent parts. None is white, or the
                detected background of artwork.
            light_keys: Sets each key's backlight to the average colour of its part of the picture.
            turn: Turns the picture clockwise on each key, by this many degrees. It needs keys,
                and not the whole panel.

        Raises:
            ArgumentError: An option is out of range, or `"ordered"` or `"diffusion"` is combined
                with `threshold` or with artwork. Or a list of `seconds` does not match the paths,
                or several clips are to be live.
            FileError: A file cannot be read or decoded, a folder or a pattern has no pictures, or a
                URL has an unknown protocol or is not the only path.
        """
        arguments = dict(locals())
        with self._drawing(color) as changes:
            if not paths:
                raise ArgumentError("paths is empty: give at least one clip")
            clips = [named_clip("paths", path) for path in paths]
            times_ms: tuple[int, ...] = ()
            if isinstance(seconds, Sequence) and not isinstance(seconds, (str, bytes)):
                times_ms, arguments["seconds"] = _options.clip_times(seconds, clips), None
            style = _options.style_of(arguments, self._numbers is None)
            changes.append(_changes.Play(self._chosen(), clips, style, times_ms))

    @property
    def is_playing(self) -> bool:
        """Whether a clip or a scrolling label is playing on any of these keys.

        Through a service it raises `NotSupportedError`.
        """
        return self._handle.is_playing(self._chosen())

    def stop(self) -> None:
        """Stops the clips and scrolling labels on these keys, which keep their current picture."""
        with self._handle.changing() as changes:
            changes.append(_changes.Stop(self._chosen()))

    def blink(self, other: Color | None = "black", *, period: float | None = None) -> None:
        """Makes the backlight alternate between the key's own colour and another.

        All keys blink in step.

        Args:
            other: The second colour. Black is a dark backlight. None ends the blinking.
            period: Also sets the time of one blink for all keys, from 0.04 to 2147483 seconds. None
                leaves it as it is, which is 1 at first.
        """
        with self._handle.changing() as changes:
            rgb = None if other is None else _values.color("other", other)
            period_ms = _values.milliseconds("period", period, 0.04)
            changes.append(_changes.Blink(self._chosen(), rgb, period_ms))

    def set_hold(self, seconds: float | None) -> None:
        """Reports long presses of these keys, each with one `EventType.HOLD` event.

        Args:
            seconds: How long a key must be down, from 0.001 to 2147483. None reports no long
                presses, as at first.

        Raises:
            ArgumentError: `seconds` is out of range.
        """
        with self._handle.changing() as changes:
            changes.append(_changes.Hold(self._chosen(), _values.milliseconds("seconds", seconds)))

    def set_mode(
        self,
        *,
        display: bool | None = None,
        backlight: bool | None = None,
        positive: bool | None = None,
        group: int | None = None,
    ) -> None:
        """Switches parts of E3 keys on or off. All are on at first, and None changes nothing.

        Args:
            display: Switches the LCD. The key keeps its picture while it is off.
            backlight: Switches the backlight. The key keeps its colour while it is off.
            positive: True shows dark pixels on a light background, and False light pixels on black.
                Only `sd3624` keys have this mode.
            group: On the `Panel`, switches only the keys of this group, from 0 to 15, with one
                command on the wire.

        Raises:
            ArgumentError: No mode is given, or `group` is out of range or is given for some keys.
            NotSupportedError: A key lacks one of the modes.
        """
        with self._handle.changing() as changes:
            given = {"display": display, "backlight": backlight, "positive": positive}
            states = {mode: bool(is_on) for mode, is_on in given.items() if is_on is not None}
            if not states:
                raise ArgumentError("no mode is named: give display, backlight or positive")
            if group is not None and self._numbers is not None:
                raise ArgumentError("group chooses the keys: call set_mode() on the panel")
            number = None if group is None else _values.integer("group", group, 15)
            changes.append(_changes.Modes(self._chosen(), number, states))

    def set_group(self, group: int) -> None:
        """Puts E3 keys in a group, so that `set_mode()` can switch them with one command.

        Args:
            group: From 0 to 15. All keys start in group 0.

        Raises:
            ArgumentError: `group` is out of range.
            NotSupportedError: A key's family has no groups.
        """
        with self._handle.changing() as changes:
            changes.append(_changes.Group(self._chosen(), _values.integer("group", group, 15)))
