"""Clients that stall, flood and die. Each function is one such visit, and draws on UNRULY_KEYS."""

import os
import socket
import struct
import subprocess
import time
import zlib
from contextlib import suppress
from pathlib import Path

from clients import line_of, words_of
from drawings import random_drawing
from harness import UNRULY_KEYS, key_list

FONTS = sorted(Path("/usr/share/fonts/truetype/dejavu").glob("*.ttf"))


def _random_line(random):
    return line_of(words_of(random_drawing(random, random.choice(UNRULY_KEYS)))) + "\n"


def _visit(service, text, seconds):
    """Sends what the socket takes of the text, reads nothing, and leaves."""
    with service.connect() as connection:
        connection.setblocking(False)
        connection.send(text.encode())
        time.sleep(seconds)


def floods(service, random):
    _visit(service, "".join(_random_line(random) for _ in range(100)), random.random())


def never_reads(service, random):
    _visit(service, "info\n" * 200, random.random())


def dies_in_a_batch(service, random):
    # If any of this took effect, a well-behaved client's key would be wrong.
    _visit(service, "begin\ncolor 123456\ntext Wrong --key 0-31\ncommi", random.random() / 10)


def dies_in_a_line(service, random):
    _visit(service, "text 'Wrong' --key 0-31", random.random() / 10)


def dies_while_it_waits(service, random):
    key = random.choice(UNRULY_KEYS)
    line = f"text 'A long line that scrolls' --scroll --loop --key {key}\nwait --key {key}\n"
    _visit(service, line, random.random() / 4)


def asks_the_board(service, random):
    keys = key_list(UNRULY_KEYS)
    _visit(service, f"ids\nresync\nnoop --key {keys}\n", random.random() / 10)


def reads_changing_files(service, random):
    """These files are being overwritten, so any of the lines may fail."""
    folder, key = service.folder, random.choice(UNRULY_KEYS)
    lines = [
        f"text Icon --icon {folder}/icon.svg --key {key}\n",
        f"show {folder}/13.pbm --key {key}\n",
        f"play {folder}/27.pbm --loop --key {key}\n",
    ]
    _visit(service, "".join(random.choices(lines, k=10)), random.random() / 4)


def has_its_font_overwritten(service, random):
    path = service.folder / "font"
    path.write_bytes(random.choice(FONTS).read_bytes())
    with service.connect() as connection:
        connection.sendall(f"text Aa --font {path} --key {UNRULY_KEYS[0]}\n".encode() * 5)
        time.sleep(random.random() / 50)
        path.write_bytes(random.choice(FONTS).read_bytes()[: random.randrange(1 << 20)])


def _png_chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def shows_a_large_picture(service, random):
    side = 1800
    rows = b"".join(b"\0" + bytes([random.randrange(256)]) * side for _ in range(side))
    chunks = [(b"IHDR", struct.pack(">IIB4x", side, side, 8)), (b"IDAT", zlib.compress(rows, 1))]
    path = service.folder / "large.png"
    body = b"".join(_png_chunk(*chunk) for chunk in [*chunks, (b"IEND", b"")])
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + body)
    _visit(service, f"show {path} --key {random.choice(UNRULY_KEYS)}\n", random.random() / 4)


def is_killed_while_it_feeds_a_pipe(service, random):
    words = [random.choice(["show", "play"]), "-", f"--key={random.choice(UNRULY_KEYS)}"]
    with subprocess.Popen(
        [service.command, "--socket", service.socket, *words],
        stdin=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    ) as command:
        with suppress(BrokenPipeError):
            for byte in b"P5 4 4 255\n0123456789":
                os.write(command.stdin.fileno(), bytes([byte]))
                time.sleep(random.random() / 20)
        command.kill()


def breaks_off_an_upload(service, random):
    host = service.page.removeprefix("http://")
    head = f"POST /keys/0/picture HTTP/1.1\r\nHost: {host}\r\nContent-Length: 900000\r\n\r\n"
    with socket.create_connection(("127.0.0.1", int(host.split(":")[1]))) as connection:
        connection.sendall(head.encode() + bytes(random.randrange(800000)))
        time.sleep(random.random() / 10)


def breaks_off_a_raw_panel_picture(service, random):
    with socket.create_connection(("127.0.0.1", service.raw_panel_port)) as connection:
        connection.sendall(b"map\n" * 500 + b"HWCg#11=0/2,64x32:AAAA\nHWC#11=")
        time.sleep(random.random() / 4)


VISITS = [
    floods,
    never_reads,
    dies_in_a_batch,
    dies_in_a_line,
    dies_while_it_waits,
    asks_the_board,
    reads_changing_files,
    has_its_font_overwritten,
    shows_a_large_picture,
    is_killed_while_it_feeds_a_pipe,
    breaks_off_an_upload,
    breaks_off_a_raw_panel_picture,
]
