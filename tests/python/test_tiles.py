"""A panel of tiles, opened directly and through a service."""

import pytest

import icekeys

KEYS = "sb6432:8x4"


@pytest.mark.parametrize("command", ["sim", "serve"])
def test_a_tiles_events_name_its_ribbon(start, command):
    server = start(command, panel=("--sim", "head", "--keys", KEYS))
    with icekeys.open(keys=KEYS) if command == "sim" else icekeys.open() as panel:
        panel.keys[4].set_color("red")
        for route, kind in ("unplug", "lost"), ("plug", "back"):
            server.fetch(f"/boards/1/{route}", b"")
            event = panel.next_event(60)
            assert (event.type, event.board, event.head, event.ribbon) == (kind, 1, 0, 1)
        panel.wait_shown()
        assert server.view(panel.keys[4]).color == (255, 0, 0)

        server.press(panel.keys[12])
        event = panel.next_event(60)
        assert (event.key.number, event.board, event.ribbon) == (12, 1, None)
