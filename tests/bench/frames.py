"""Prints how many frames a second Python shows from NumPy arrays, as frames.c does for C.

Usage: frames.py DEVICE KEYS
"""

import sys

import numpy

import icekeys

with icekeys.open(sys.argv[1], sys.argv[2], real_time=True) as panel:
    frames = numpy.random.default_rng(1).random((8, panel.height, panel.width)) < 0.5
    panel.set_color("white")
    panel.wait_shown()
    start, count = panel.time, 0
    while panel.time - start < 2:
        panel.show(frames[count % 8])
        count += 1
    panel.wait_shown()
    print(count / (panel.time - start))
