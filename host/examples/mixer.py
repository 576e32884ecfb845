#!/usr/bin/python3
"""A vision mixer on 4x4 keys. Try it on the live panel:

    icekeys --sim icebreaker --keys sb6432:4x4 sim &
    mixer.py

The top row chooses the programme source, and the second row the preview. While SHIFT is held, both
rows offer four more sources. CUT exchanges programme and preview at once. AUTO does so after a
countdown of three seconds, during which it blinks.
"""

import asyncio
import sys
from contextlib import suppress

import icekeys

SOURCES = ["Cam 1", "Cam 2", "Cam 3", "Cam 4", "VT A", "VT B", "Gfx", "Bars"]
IDLE = "#606060"


class Mixer:
    def __init__(self, panel: icekeys.Panel) -> None:
        self.panel = panel
        self.shift, self.clock, self.cut, self.auto = panel.keys.row(3)
        self.programme, self.preview = 0, 1
        self.layer = 0
        self.seconds_left = 0
        self.countdown: asyncio.Task[None] | None = None

    def draw(self) -> None:
        """Draws every key, which is cheap because only what has changed is sent."""
        # A lost board raises LinkError, but gets the drawing when it is back.
        with suppress(icekeys.LinkError), self.panel.batch():
            for row, chosen, tally in (0, self.programme, "red"), (1, self.preview, "lime"):
                for source, key in enumerate(self.panel.keys.row(row), self.layer):
                    color = tally if source == chosen else IDLE
                    key.text(SOURCES[source], size_of="Cam 1", color=color)
            self.panel.keys.row(2).text("", color="black")
            self.shift.text("SHIFT", size_of="SHIFT", color="yellow" if self.layer else IDLE)
            self.clock.text(f"0:{self.seconds_left:02}", title=SOURCES[self.preview], color="white")
            self.cut.text("CUT", size_of="SHIFT", color="white")
            self.auto.text("AUTO", size_of="SHIFT", color="orange")
            self.auto.blink("black" if self.seconds_left else None)

    def take(self) -> None:
        if self.countdown:
            self.countdown.cancel()
        self.programme, self.preview = self.preview, self.programme
        self.countdown, self.seconds_left = None, 0

    async def count_down(self) -> None:
        for self.seconds_left in (3, 2, 1):
            self.draw()
            await asyncio.sleep(1)
        self.take()
        self.draw()

    def press(self, key: icekeys.Key) -> None:
        if key.row == 0:
            self.programme = self.layer + key.column
        elif key.row == 1:
            self.preview = self.layer + key.column
        elif key is self.cut:
            self.take()
        elif key is self.auto and not self.countdown:
            self.countdown = asyncio.create_task(self.count_down())

    async def run(self) -> None:
        self.draw()
        async for event in self.panel.async_events():
            if event.key is self.shift:
                self.layer = 4 if event.type == "down" else 0
            elif event.key and event.type == "down":
                self.press(event.key)
            self.draw()


if __name__ == "__main__":
    with icekeys.open(sys.argv[1] if sys.argv[1:] else None, "sb6432:4x4") as opened:
        with suppress(KeyboardInterrupt):
            asyncio.run(Mixer(opened).run())
