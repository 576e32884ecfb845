"""Random things for a key to show."""

import base64
from dataclasses import dataclass

WORDS = ["Cam", "On air", "Mix", "Grafik Ü", "Fade to black", "VT", "Aux"]
COLORS = ["ff0000", "00ff00", "0000ff", "ffff00", "ff00ff", "00ffff", "ffffff", "ff8000"]
PICTURE_BYTES = 64 * 32 // 8


@dataclass(frozen=True)
class Drawing:
    """All that one key is told. Each client uses those members that its protocol can carry."""

    key: int
    kind: str  # "label", "picture" or "clip".
    text: str
    color: str
    frames: tuple[bytes, ...]  # A picture is the last of these. In each, a set bit is dark.
    variant: int  # Chooses among a client's ways of saying the same thing.

    @property
    def pbm(self):
        shown = self.frames if self.kind == "clip" else self.frames[-1:]
        return b"".join(b"P4 64 32\n" + frame for frame in shown)

    @property
    def uri(self):
        return "data:;base64," + base64.b64encode(self.pbm).decode()


def random_drawing(random, key, kinds=("label", "picture", "clip")):
    # Half of the labels come back often, and the others fill the cache.
    number = random.randrange(random.choice([4, 100000]))
    return Drawing(
        key,
        random.choice(kinds),
        f"{random.choice(WORDS)} {number}",
        random.choice(COLORS),
        tuple(random.randbytes(PICTURE_BYTES) for _ in range(3)),
        random.randrange(2),
    )


def svg_of(drawing):
    """An icon that differs for different drawings, in a file that always has the same size."""
    width = 20 + drawing.frames[0][0] % 70
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 99 99">'
        f'<circle cx="9" cy="90" r="9"/><rect width="{width}" height="50"/></svg>'
    ).encode()
