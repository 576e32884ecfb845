"""One key, and a selection of keys."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from ctypes import byref
from dataclasses import dataclass
from typing import overload

from . import _structs, _values
from ._handle import Handle
from ._pump import Pump
from .target import Target

_BOUNCE_US = 1000


@dataclass(frozen=True)
class View:
    """What a virtual key has made of its signals. `dark` is [y][x], before any rotation."""

    dark: list[list[bool]]
    color: tuple[int, ...]
    pictures: int


class Key(Target):
    def __init__(self, handle: Handle, pump: Pump, number: int) -> None:
        info = _structs.KeyInfo()
        handle.panel("get_key_info", number, byref(info))
        super().__init__(handle, pump, (number,), {(info.height, info.width)})
        self.number = number
        self.name: str | None = info.name.decode(errors="replace") or None
        self.family: str = info.family.decode()
        self.board: int = info.board
        self.column: int = info.column
        self.row: int = info.row
        self.width: int = info.width
        self.height: int = info.height

    def __repr__(self) -> str:
        return f"<Key {self.number}{f' {self.name!r}' if self.name else ''}>"

    @property
    def is_down(self) -> bool:
        return self._handle.panel("is_down", self.number) > 0

    def read_id(self) -> tuple[str, str]:
        """The ID and serial number of an E3 key. Each is empty if the key gave none."""
        answer = _structs.KeyId()
        self._handle.panel("read_id", self.number, byref(answer))
        return answer.id.decode(errors="replace"), answer.serial.decode(errors="replace")

    def press(self, seconds: float = 0.05, *, after: float = 0) -> None:
        """Presses a virtual key."""
        length_us = 1000 * _values.milliseconds("seconds", seconds)
        start_us = self._handle.panel("time_us") + 1000 * _values.milliseconds(
            "after", after or None
        )
        press = _structs.SimPress(self.number, _BOUNCE_US, start_us, length_us)
        self._handle.panel("sim_add_press", byref(press))

    def view(self) -> View:
        """Waits until all is shown, and looks at a virtual key."""
        seen = _structs.SimView()
        self._handle.panel("wait_shown", -1)
        self._handle.panel("sim_get_view", self.number, byref(seen))
        dark = [[bool(pixel) for pixel in row[: seen.width]] for row in seen.dark[: seen.height]]
        return View(dark, tuple(seen.upper_color), seen.pictures)


class Keys(Target):
    """Indexed by a place or a name, several of those, or a slice. Each gets the whole drawing."""

    def __init__(self, handle: Handle, pump: Pump, keys: Sequence[Key]) -> None:
        sizes = {(key.height, key.width) for key in keys}
        super().__init__(handle, pump, [key.number for key in keys], sizes)
        self._keys = keys

    def __repr__(self) -> str:
        return f"<Keys {self._numbers}>"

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
        if isinstance(choice, str):
            return self._named(choice)
        if isinstance(choice, slice):
            return Keys(self._handle, self._pump, self._keys[choice])
        if isinstance(choice, Iterable):
            return Keys(self._handle, self._pump, [self[one] for one in choice])
        return self._keys[choice]

    def row(self, row: int) -> Keys:
        keys = sorted((key for key in self if key.row == row), key=lambda key: key.column)
        return Keys(self._handle, self._pump, keys)
