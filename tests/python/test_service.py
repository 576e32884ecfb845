"""Finding a service, and what is particular to working through one."""

import os
import queue
import signal
import socket
import subprocess

import pytest
from conftest import COMMAND

import icekeys
from icekeys import _served
from icekeys._lines import LineWriter

AWKWARD_TEXTS = [
    "a\ncolor red",
    "a\\nb",
    "a\\\\b\\",
    "it's",
    'a "b\\"',
    "--key",
    "--",
    "-h",
    "# a\r\tb ",
    "commit",
    "$é`",
    "",
]


@pytest.mark.filterwarnings("ignore::icekeys.DrawingWarning")
def test_text_stays_text(start, direct_panel):
    server = start("serve")
    with icekeys.open() as served:
        for text in AWKWARD_TEXTS:
            for panel in served, direct_panel:
                panel.keys[0].text(text)
                panel.keys[1].text("x", title=text, size_of=text)
            for key in direct_panel.keys[:2]:
                assert server.view(key).dark == key.view().dark, text
                assert server.view(key).color == (255, 255, 255)


def test_a_service_is_found_as_the_command_finds_it(start, tmp_path, monkeypatch):
    def found(**arguments):
        with icekeys.open(**arguments) as panel:
            return panel.service

    start("serve", "--socket", tmp_path / "system")
    assert found() == str(tmp_path / "system")
    start("serve")
    assert found().endswith(".service")
    start("serve", "--socket", tmp_path / "chosen")
    monkeypatch.setenv("ICEKEYS_SOCKET", str(tmp_path / "chosen"))
    assert found() == str(tmp_path / "chosen")
    assert found(socket=tmp_path / "system") == str(tmp_path / "system")
    assert found(device="sim:icebreaker", real_time=True) is None
    with pytest.raises(icekeys.NotFoundError, match="no service answers at .*nowhere"):
        found(socket=tmp_path / "nowhere")


def test_a_named_board_goes_to_the_service_only_if_it_is_in_use(start, tmp_path, monkeypatch):
    start("sim", "--socket", tmp_path / "board")
    monkeypatch.setenv("ICEKEYS_DEVICE", f"unix:{tmp_path}/board")
    with icekeys.open(keys="sb6432:4x4") as panel:
        assert panel.service is None
        with pytest.raises(icekeys.InUseError):
            icekeys.open(keys="sb6432:4x4")
    start("serve", panel=("--keys", "sb6432:4x4"))
    with icekeys.open(keys="sb6432:4x4") as panel:
        assert panel.service and panel.keys[3].read_id()[0] == "SB6432"


def test_the_panel_is_described_as_it_is_directly(start, tmp_path):
    def described(panel):
        with panel:
            keys = [
                (key.name, key.family, key.board, key.column, key.row, key.width, key.height)
                for key in panel.keys
            ]
            return panel.columns, panel.rows, panel.width, panel.height, keys

    file = tmp_path / "desk.ini"
    file.write_text(
        "[panel]\ngap = 5x7\n[port 0]\nfamily = sb6432\ngrid = 2x1\n"
        "[port 1]\nfamily = sd3624\ngrid = 3x1\n"
        "[key 1]\nname = Tally\n"
    )
    start("serve", panel=("--sim", "hx8k", "--panel", file))
    direct = icekeys.open_file(file, "sim:hx8k", real_time=True)
    assert described(icekeys.open()) == described(direct)

    boards = ("--sim", "icebreaker:2", "--keys", "sb6432:8x4", "--gap", "3x9")
    start("serve", "--socket", tmp_path / "two", panel=boards)
    direct = icekeys.open("sim:icebreaker:2", "sb6432:8x4", gap=(3, 9), real_time=True)
    assert described(icekeys.open(socket=tmp_path / "two")) == described(direct)


def test_other_clients_draw_meanwhile_and_all_get_the_events(start):
    server = start("serve")
    with icekeys.open() as one, icekeys.open() as other:
        with one.batch():
            one.keys[0].set_color("red")
            subprocess.run([COMMAND, "color", "blue", "--key", "1"], check=True, timeout=60)
        assert [server.view(key).color for key in one.keys[:2]] == [(255, 0, 0), (0, 0, 255)]
        server.fetch("/keys/5/down", b"")
        for panel in one, other:
            event = panel.next_event(60)
            assert event.key is panel.keys[5] and 0 < event.time <= panel.time
            assert [key.is_down for key in panel.keys[4:6]] == [False, True]


def test_what_cannot_work_says_so(start):
    start("serve")
    with icekeys.open() as panel:
        key = panel.keys[0]
        for call in key.view, key.press, lambda: key.is_playing, lambda: panel.set_blink_period(1):
            with pytest.raises(icekeys.NotSupportedError, match="not work through a service"):
                call()


def test_a_service_that_has_gone_is_reported(start):
    server = start("serve")
    with icekeys.open() as panel:
        server.process.kill()
        for call in lambda: panel.next_event(60), panel.clear:
            with pytest.raises(icekeys.LinkError, match="the service has gone"):
                call()


def test_closing_does_not_wait_for_a_stalled_service(start):
    server = start("serve")
    panel, before = icekeys.open(), signal.signal(signal.SIGALRM, lambda *_: panel.close())
    server.process.send_signal(signal.SIGSTOP)
    signal.setitimer(signal.ITIMER_REAL, 0.05)
    with pytest.raises(icekeys.ClosedError):
        while True:
            panel.clear()
    signal.signal(signal.SIGALRM, before)


def test_a_socket_that_is_silent_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(_served, "GREETING_TIME", 0.05)
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(tmp_path / "silent"))
        listener.listen()
        with pytest.raises(icekeys.LinkError, match="silent does not answer"):
            icekeys.open(socket=tmp_path / "silent")


def test_large_files_are_passed_open_and_closed_again(start, tmp_path, eventually, monkeypatch):
    server = start("serve")
    padded = b"P1 2 1" + b" " * (3 << 20) + b"1 0\n"
    large = tmp_path / "large.pbm"
    large.write_bytes(padded)
    with icekeys.open() as panel:
        descriptors = f"/proc/{server.process.pid}/fd"
        before = len(os.listdir(descriptors))
        with panel.batch():
            panel.keys[0].show(large, fit="stretch")
            panel.keys[1].show(padded, fit="stretch")
        # Only the descriptor can lead the service to a file whose name has gone.
        line = LineWriter.line
        monkeypatch.setattr(LineWriter, "line", lambda *both: (line(*both), large.unlink())[0])
        panel.keys[2].show(large, fit="stretch")
        eventually(lambda: len(os.listdir(descriptors)) == before)
        for key in panel.keys[:3]:
            assert server.view(key).dark == [[True] * 32 + [False] * 32] * 32


def test_a_callback_is_told_that_the_service_has_gone(start):
    server, events = start("serve"), queue.SimpleQueue()
    with icekeys.open() as panel:
        panel.on_event(events.put)
        server.process.kill()
        assert isinstance(events.get(timeout=60).error, icekeys.LinkError)
