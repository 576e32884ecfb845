"""One key, and a selection of keys."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import overload

from . import _values
from ._handle import Handle
from .target import Target


@dataclass(frozen=True)
class View:
    """What a virtual key shows, as its model has decoded it from the signals.

    Attributes:
        dark: The pixels as `dark[y][x]`, with True for dark, before any rotation of the key.
        color: The backlight as red, green and blue, each from 0 to 255. For a key with two halves,
            it is the upper half.
        pictures: How many pictures the key has received, whether or not they differed.
    """

    dark: list[list[bool]]
    color: tuple[int, ...]
    pictures: int


class Key(Target):
    """One key, as in `panel.keys[5]`. It has the drawing methods of `Target`.

    Attributes:
        number: Its number on the panel, from 0.
        name: Its name from the panel file, or None.
        family: Its family, such as `"sb6432"`.
        board: The number of its board, from 0.
        column: Its column in the panel's grid, from 0 at the left.
        row: Its row in the panel's grid, from 0 at the top.
        width: Its width in pixels, as it is mounted.
        height: Its height in pixels, as it is mounted.
    """

    def __init__(self, handle: Handle, number: int) -> None:
        info = handle.backend.layout.keys[number]
        super().__init__(handle, (number,), {(info.height, info.width)})
        self.number: int = number
        self.name: str | None = info.name
        self.family: str = info.family
        self.board: int = info.board
        self.column: int = info.column
        self.row: int = info.row
        self.width: int = info.width
        self.height: int = info.height

    def __repr__(self) -> str:
        return f"<Key {self.number}{f' {self.name!r}' if self.name else ''}>"

    @property
    def is_down(self) -> bool:
        """Whether the key is down now, whatever events are still unread."""
        return self._handle.backend.is_down(self.number)

    def read_id(self) -> tuple[str, str]:
        """Asks an E3 key for its ID and serial number, after earlier commits are shown.

        Returns:
            The ID and the serial number, such as `("SB6432", "SN040305093")`. Each is empty if the
                key gave no valid answer.

        Raises:
            NotSupportedError: The key's family has no ID, or its port lacks the read jumper.
        """
        return self._handle.backend.read_id(self.number)

    def press(self, seconds: float = 0.05, *, after: float = 0) -> None:
        """Schedules a press of a virtual key, with 1 ms of contact bounce, and returns at once.

        Args:
            seconds: How long the key stays down, from 0.001 to 2147483, on the clock of
                `Panel.time`.
            after: The delay in seconds before the press: 0, or from 0.001 to 2147483.

        Raises:
            ArgumentError: An argument is out of range.
            NotSupportedError: The key is on a real board, or a service has the panel.
        """
        length_ms = _values.milliseconds("seconds", seconds)
        after_ms = _values.milliseconds("after", after or None)
        self._handle.backend.press(self.number, after_ms, length_ms)

    def view(self) -> View:
        """Waits until all commits are shown, and looks at a virtual key.

        Returns:
            The key's pixels and colour at that moment.

        Raises:
            NotSupportedError: The key is on a real board, or a service has the panel.
        """
        seen = self._handle.backend.view(self.number)
        dark = [[bool(pixel) for pixel in row[: seen.width]] for row in seen.dark[: seen.height]]
        return View(dark, tuple(seen.upper_color), seen.pictures)


class Keys(Target):
    """A selection of keys, such as `panel.keys` or `panel.keys[0:4]`.

    It has the drawing methods of `Target`, with which each key gets the whole label, picture or
    clip. It also supports `len()` and iteration.
    """

    def __init__(self, handle: Handle, keys: Sequence[Key]) -> None:
        sizes = {(key.height, key.width) for key in keys}
        super().__init__(handle, tuple(key.number for key in keys), sizes)
        self._keys = keys

    def __repr__(self) -> str:
        return f"<Keys {[key.number for key in self]}>"

    def __len__(self) -> int:
        return len(self._keys)

    def __iter__(self) -> Iterator[Key]:
        return iter(self._keys)

    def _named(self, name: str) -> Key:
        for key in self._keys:
            if key.name and key.name.casefold() == name.casefold():
                return key
        raise KeyError(f"no key is called {name!r}")

    @overload
    def __getitem__(self, choice: int | str) -> Key:
        ...

    @overload
    def __getitem__(self, choice: slice | tuple[int | str, ...] | list[int] | range) -> Keys:
        ...

    def __getitem__(self, choice: int | str | slice | Iterable[int | str]) -> Key | Keys:
        """Selects keys, as in `keys[5]`, `keys["cam1"]`, `keys[0:4]` or `keys[5, "cam1"]`.

        Args:
            choice: A position in this selection, from 0, or counted from the end if negative; a
                name, in any letter case; a slice; or a tuple, list or range of positions and names.
                In `panel.keys`, a key's position is its number.

        Returns:
            A `Key` for one position or name, and otherwise `Keys`.

        Raises:
            IndexError: A position is out of range.
            KeyError: No key of this selection has the name.
        """
        if isinstance(choice, str):
            return self._named(choice)
        if isinstance(choice, slice):
            return Keys(self._handle, self._keys[choice])
        if isinstance(choice, Iterable):
            return Keys(self._handle, [self[one] for one in choice])
        return self._keys[choice]

    def row(self, row: int) -> Keys:
        """Selects the keys of this selection that are in one row of the panel.

        Args:
            row: The row, from 0 at the top.

        Returns:
            Those keys from left to right. The result is empty if there are none.
        """
        keys = sorted((key for key in self if key.row == row), key=lambda key: key.column)
        return Keys(self._handle, keys)
