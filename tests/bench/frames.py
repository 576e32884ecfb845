"""Prints how many frames a second Python shows from NumPy arrays, as frames.c does for C.

Usage: frames.py DEVICE KEYS
       frames.py --service BOARD KEYS

The second form starts build/icekeys as a service with a virtual board, and draws through it.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy

import icekeys

COMMAND = Path(__file__).resolve().parents[2] / "build/icekeys"


def measure(panel):
    frames = numpy.random.default_rng(1).random((8, panel.height, panel.width)) < 0.5
    panel.set_color("white")
    panel.wait_shown()
    start, count = panel.time, 0
    while panel.time - start < 2:
        panel.show(frames[count % 8])
        count += 1
    panel.wait_shown()
    return count / (panel.time - start)


def measure_through_service(board, keys):
    with tempfile.TemporaryDirectory() as folder:
        command = [COMMAND, "--sim", board, "--keys", keys, "serve", "--socket", f"{folder}/socket"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as service:
            try:
                with icekeys.open(socket=service.stdout.readline().strip()) as panel:
                    return measure(panel)
            finally:
                service.terminate()


if sys.argv[1] == "--service":
    print(measure_through_service(*sys.argv[2:]))
else:
    with icekeys.open(*sys.argv[1:], real_time=True) as opened:
        print(measure(opened))
