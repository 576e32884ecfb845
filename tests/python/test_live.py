"""Streams, sequences, long lists and raw frames. Every sender is the test's own, on loopback."""

import logging
import os
import resource
import socket
import subprocess
import threading
import traceback
from contextlib import nullcontext
from fractions import Fraction
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest

import icekeys
from icekeys import _files

PASSWORD = "hunter2"


def columns(count):
    """A raw grey frame for a key, with this many dark columns."""
    return (bytes(count) + b"\xff" * (64 - count)) * 32


def picture(count):
    return b"P5 64 32 255\n" + columns(count)


def shown(key):
    return sum(key.view().dark[0])


def free_port(kind):
    with socket.socket(type=kind) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture
def panel(open_panel, tmp_path, monkeypatch):
    """The folder changes only after a service has started, so that the two do not share it."""
    with open_panel("sb6432:2x1") as opened:
        monkeypatch.chdir(tmp_path)
        yield opened


@pytest.fixture
def send():
    """Starts an ffmpeg that sends one picture again and again."""
    senders = []

    def send(count, *output):
        Path(f"sent{count}.pgm").write_bytes(picture(count))
        source = ["-re", "-loop", "1", "-i", f"sent{count}.pgm", "-g", "1", "-q:v", "2"]
        senders.append(subprocess.Popen(["ffmpeg", "-v", "quiet", "-nostdin", *source, *output]))
        return senders[-1]

    yield send
    for sender in senders:
        sender.kill()
        sender.wait()


@pytest.fixture
def web():
    """Serves `pages` by their paths, and refuses the password for any other path."""
    pages = {}

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            page = pages.get(self.path, b"")
            self.send_response(200 if page else 401)
            self.send_header("Content-Length", str(len(page)))
            self.end_headers()
            self.wfile.write(page)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield f"http://user:{PASSWORD}@127.0.0.1:{server.server_port}", pages
        server.shutdown()


@pytest.fixture
def few_descriptors():
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (256, limits[1]))
    yield
    resource.setrlimit(resource.RLIMIT_NOFILE, limits)


def in_and_outside_a_batch(panel):
    for key, context in zip(panel.keys, (nullcontext, panel.batch)):
        yield key, context()


def test_a_stream_outlasts_its_sender_and_says_so(panel, send, eventually, caplog, capfd):
    address = f"127.0.0.1:{free_port(socket.SOCK_STREAM)}"
    key, output = panel.keys[0], ("-f", "mpegts", f"tcp://{address}?listen=1")
    first = send(16, *output)
    with panel.batch():
        key.play(f"tcp://user:{PASSWORD}@{address}", dither="none")
    eventually(lambda: shown(key) == 16)
    first.kill()
    first.wait()
    send(32, *output)
    eventually(lambda: shown(key) == 32 and f"tcp://{address} is playing again" in caplog.messages)
    assert any("the keys keep their picture" in line for line in caplog.messages)
    assert {record[:2] for record in caplog.record_tuples} == {("icekeys", logging.WARNING)}
    assert PASSWORD not in caplog.text + capfd.readouterr().err
    assert panel.next_event(0) is None


def test_a_log_handler_may_wait_and_draw(panel, eventually):
    has_begun, may_go_on = threading.Event(), threading.Event()

    class Handler(logging.Handler):
        def emit(self, record):
            has_begun.set()
            may_go_on.wait(60)
            panel.keys[1].show(picture(8))

    logging.getLogger("icekeys").addHandler(handler := Handler())
    try:
        with socket.socket() as refusing:
            refusing.bind(("127.0.0.1", 0))
            panel.keys[0].play(f"tcp://127.0.0.1:{refusing.getsockname()[1]}")
            assert has_begun.wait(60)
            panel.keys[0].show(picture(4))
        assert [shown(key) for key in panel.keys] == [4, 0]
        may_go_on.set()
        eventually(lambda: shown(panel.keys[1]) == 8)
    finally:
        may_go_on.set()
        logging.getLogger("icekeys").removeHandler(handler)


def test_live_can_be_turned_on_and_off(panel, web, eventually):
    (site, pages), key = web, panel.keys[0]
    # A URL that has a length is fetched again only if it is live.
    pages["/still.pgm"] = picture(8)
    key.play(f"{site}/still.pgm", live=True)
    eventually(lambda: shown(key) == 8)
    pages["/still.pgm"] = picture(24)
    eventually(lambda: shown(key) == 24)
    # A sender that refuses the connection is an error only if the stream is not live.
    with socket.socket() as refusing:
        refusing.bind(("127.0.0.1", 0))
        key.play(f"tcp://127.0.0.1:{refusing.getsockname()[1]}", live=False)
        assert isinstance(panel.next_event(60).error, icekeys.FileError)


def test_no_message_has_the_password(panel, web, caplog):
    key, url = panel.keys[0], f"{web[0]}/refused"
    spaced = url.replace(PASSWORD, f"it's {PASSWORD} ")
    Path("a.pgm").write_bytes(picture(1))
    calls = [
        lambda: key.play(url.replace("http", "gopher")),
        lambda: key.play(url, "a.pgm"),
        lambda: key.play("a.pgm", spaced),
        lambda: key.play(url, seconds=[1]),
        lambda: key.play(url + "\n"),
        lambda: key.play(" " + spaced),
        lambda: key.play(Path(url)),
        lambda: key.show(url),
        lambda: key.text("x", icon=url),
        lambda: key.text("x", font=spaced),
        lambda: icekeys.open_file(spaced, "sim:icebreaker"),
    ]
    for call in calls:
        for _, context in in_and_outside_a_batch(panel):
            with pytest.raises(icekeys.Error) as caught, context:
                call()
            assert PASSWORD not in "".join(traceback.format_exception(caught.value))
    key.play(url)
    event = panel.next_event(60)
    assert event.type == "error"
    assert PASSWORD not in repr((event, _files.named_clip("paths", url))) + caplog.text


def test_a_folder_and_a_pattern_play_to_their_last_pictures(panel, eventually):
    Path("it's").mkdir()
    for name, count in ("a001", 1), ("a002", 2), ("b9", 3), ("b10", 4):
        Path(f"it's/{name}.pgm").write_bytes(picture(count))
    for key, context in in_and_outside_a_batch(panel):
        with context:
            key.play(Path("it's"), fps=Fraction(120000, 1001))
        eventually(lambda: shown(key) == 4)
    for key, context in in_and_outside_a_batch(panel):
        with context:
            key.play("it's/a%03d.pgm", fps="max")
        eventually(lambda: shown(key) == 2)
    with pytest.raises(icekeys.FileError, match="fits no file"):
        panel.play("it's/c%03d.pgm")


def test_a_list_may_have_more_files_than_can_be_open(panel, few_descriptors, eventually):
    paths = [Path(f"{'long name ' * 20}{number}.pgm") for number in range(2000)]
    for path in paths:
        path.write_bytes(picture(40 if path is paths[-1] else 5))
    for key, context in in_and_outside_a_batch(panel):
        with context:
            key.play(*paths, fps=100000)
    eventually(lambda: [shown(key) for key in panel.keys] == [40, 40])
    Path("large.pgm").write_bytes(picture(9) + bytes(3 << 20))
    panel.keys[0].play(*["large.pgm"] * 300, seconds=0.001)


def test_raw_frames_come_from_bytes_files_and_pipes(panel, eventually):
    Path("frames").write_bytes(columns(3) + columns(6))
    for key, context in in_and_outside_a_batch(panel):
        with context:
            key.show(bytes(shade for shade in columns(9) for _ in "rgb"), raw=(64, 32))
        assert shown(key) == 9
        key.play("frames", raw=(64, 32, "gray"), fps=100)
        eventually(lambda: shown(key) == 6)
    for key, context in in_and_outside_a_batch(panel):
        reader, writer = os.pipe()
        with open(reader), open(writer, "wb", buffering=0) as pipe:
            with context:
                key.play(f"/dev/fd/{reader}", raw=(64, 32, "gray"), live=True)
            for count in 12, 20:
                pipe.write(columns(count))
                eventually(lambda: shown(key) == count)


def test_each_clip_can_have_its_own_time(panel, eventually):
    for count in 1, 2, 3:
        Path(f"{count}.pgm").write_bytes(picture(count))
    for key, context in in_and_outside_a_batch(panel):
        with context:
            key.play("1.pgm", "2.pgm", "3.pgm", seconds=(0.01, 600, 0.01))
        eventually(lambda: shown(key) == 2)


@pytest.mark.parametrize("repeats", [{}, {"loop": True}, {"loop": True, "loops": 3}])
def test_a_single_clip_repeats_to_fill_its_time(panel, eventually, repeats):
    Path("two.pgm").write_bytes(picture(1) + picture(2))
    panel.keys[0].play("two.pgm", seconds=[600], fps=50, **repeats)
    for count in 2, 1, 2:
        eventually(lambda: shown(panel.keys[0]) == count)


def test_wrong_options_are_refused(panel):
    Path("a.pgm").write_bytes(picture(1))
    wrong_values = {
        "raw is": {"raw": (0, 4)},
        "raw's width": {"raw": (-1, 4)},
        r"give \(width, height\)": {"raw": (4,)},
        "no valid pixel format": {"raw": (4, 4, "gray --invert")},
        "grey is not a pixel format": {"raw": (4, 4, "grey")},
        "one time for each path": {"seconds": [1]},
        r"seconds\[1\] is 0": {"seconds": [1, 0]},
        "cannot be live|leave out --live": {"live": True},
        "fps is 1/2000": {"fps": Fraction(1, 2000)},
    }
    for cause, options in wrong_values.items():
        with pytest.raises(icekeys.ArgumentError, match=cause):
            panel.play("a.pgm", "a.pgm", **options)
    for options in {"raw": "4x4"}, {"live": "no"}, {"seconds": "1"}, {"seconds": [None]}:
        with pytest.raises(TypeError, match=f"{next(iter(options))} is of type"):
            panel.play("a.pgm", **options)
    if panel.service:
        with pytest.raises(icekeys.ArgumentError, match="at most 256 clips"):
            panel.play(*["a.pgm"] * 257, seconds=[1] * 257)


def test_a_panel_file_plays_its_streams(send, eventually, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    url = f"udp://127.0.0.1:{free_port(socket.SOCK_DGRAM)}"
    os.mkfifo("fifo")
    Path("desk.ini").write_text(
        "[port 0]\nfamily = sb6432\ngrid = 2x1\n"
        f"[key 0]\npicture = {url}\ndither = none\n[key 1]\npicture = fifo\nlive = yes\n"
    )
    with icekeys.open_file("desk.ini", "sim:icebreaker", real_time=True) as panel:
        send(16, "-f", "mpegts", url)
        with open("fifo", "r+b", buffering=0) as pipe:
            pipe.write(picture(7))
            eventually(lambda: [shown(key) for key in panel.keys] == [16, 7])
