"""Each drawing option of the command has a Python form, which draws the same."""

import inspect
import re
import subprocess

import numpy
import pytest
from conftest import COMMAND
from PIL import Image

import icekeys
from icekeys import _options

METHODS = {
    "text": icekeys.Key.text,
    "show": icekeys.Key.show,
    "play": icekeys.Key.play,
    "stop": icekeys.Key.stop,
    "clear": icekeys.Key.clear,
    "color": icekeys.Key.set_color,
    "brightness": icekeys.Panel.set_brightness,
    "blink": icekeys.Key.blink,
    "sleep": icekeys.Panel.set_sleep,
    "hold": icekeys.Key.set_hold,
    "mode": icekeys.Key.set_mode,
    "group": icekeys.Key.set_group,
}


def run(*arguments):
    done = subprocess.run([COMMAND, *arguments], capture_output=True, text=True, timeout=60)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_every_drawing_option_of_the_command_has_a_python_form():
    _, *parts = re.split(r"^Usage: icekeys (?:\[\S+\] )?([a-z-]+)", run("help", "all"), flags=re.M)
    pages, count = dict(zip(parts[::2], parts[1::2])), 0
    for command, method in METHODS.items():
        options = set(re.findall(r"^ +(--[a-z-]+)", pages[command], re.M)) - {"--key"}
        options = {option.replace("--no-", "--") for option in options}  # As in live=False.
        assert options <= set(map(_options.command_name, inspect.signature(method).parameters))
        count += len(options)
    assert count > 45


def test_every_option_in_a_signature_is_in_the_table():
    for method in icekeys.Key.text, icekeys.Key.show, icekeys.Key.play:
        _, _, *options = inspect.signature(method).parameters
        assert set(options) - set(_options._CHECKS) == {"color"}


# Each case is what the case builds on, and then one option in Python's form and in the command's.
ICON = {"icon": "shades.png"}, "--icon shades.png"
PLAIN = {}, ""
LABELS = [
    (PLAIN, {"size": 9}, "--size 9"),
    (PLAIN, {"size_of": "88888888"}, "--size-of 88888888"),
    (PLAIN, {"bar": 0.7}, "--bar 70"),
    (PLAIN, {"bar": 0}, "--bar 0"),
    (PLAIN, {"invert": True}, "--invert"),
    (PLAIN, {"turn": 90}, "--turn 90"),
    (({"align": "left"}, "--align left"), {"margin": True}, "--margin"),
    (({"title": "T"}, "--title T"), {"title_style": "underlined"}, "--title-style underlined"),
    (({"title": "T"}, "--title T"), {"title_style": "bar"}, "--title-style bar"),
    (({"bar": 0.7}, "--bar 70"), {"bar_style": "middle"}, "--bar-style middle"),
    (({"bar": 0.7}, "--bar 70"), {"bar_style": "marker"}, "--bar-style marker"),
    (ICON, {"invert": True}, "--invert"),
    (ICON, {"dither": "ordered"}, "--dither ordered"),
    (ICON, {"threshold": 20}, "--threshold 20"),
    (ICON, {"treat_as": "artwork"}, "--as artwork"),
    (ICON, {"background": "black"}, "--background black"),
]
PICTURES = [
    (PLAIN, {"fit": "stretch"}, "--fit stretch"),
    (PLAIN, {"turn": 180}, "--turn 180"),
    (PLAIN, {"region": (8, 4, 24, 16)}, "--region 24x16+8+4"),
    (PLAIN, {"background": (0, 0, 0)}, "--background black"),
    (PLAIN, {"light_keys": True}, "--light-keys"),
]


@pytest.fixture
def by_command(start, tmp_path, monkeypatch):
    """Gives what the command draws on a cleared key, on another panel."""
    monkeypatch.chdir(tmp_path)
    y, x = numpy.mgrid[:40, :40]
    Image.fromarray(numpy.dstack([6 * x, 3 * (x + y), 6 * y, 255 * (x > 4)]).astype("uint8")).save(
        "shades.png"
    )
    socket = tmp_path / "other"
    server = start("serve", "--socket", socket)

    def draw(key, *arguments):
        run("--socket", socket, "clear")
        run("--socket", socket, *arguments)
        return look(server.view(key))

    return draw


def look(view):
    return view.dark, view.color


def test_options_draw_what_the_commands_do(panel, by_command):
    key = panel.keys[0]

    def draw(command, operand, options):
        key.clear()
        getattr(key, command)(operand, **options)
        return look(key.view())

    for command, operand, cases in ("text", "Hi", LABELS), ("show", "shades.png", PICTURES):
        for (base, base_words), option, words in cases:
            drawn = draw(command, operand, base | option)
            assert drawn != draw(command, operand, base), option
            words = f"{command} {operand} --key 0 {base_words} {words}".split()
            assert drawn == by_command(key, *words), option


def test_several_labels_share_a_size_unless_each_is_to_fit(panel, by_command):
    words, seen = "text A --key 0 Longer --key 1 --size".split(), []
    for size, word in (None, "same"), ("same", "same"), ("fit", "fit"):
        panel.keys[:2].text(["A", "Longer"], size=size)
        seen.append(look(panel.keys[0].view()))
        assert seen[-1] == by_command(panel.keys[0], *words, word)
    assert seen[1] != seen[2]


@pytest.mark.parametrize("limit", [{"loops": 2}, {"loop": True, "seconds": 0.05}])
def test_what_moves_ends_at_its_limit(direct_panel, eventually, tmp_path, limit):
    frames = [Image.new("L", (64, 32), shade) for shade in (100, 150)]
    frames[0].save(tmp_path / "a.gif", save_all=True, append_images=frames[1:], duration=600000)
    direct_panel.keys[0].play(tmp_path / "a.gif", fps="max", treat_as="photo", **limit)
    direct_panel.keys[1].text("Hi", scroll=True, speed=5000, **({"loop": True} | limit))
    eventually(lambda: not direct_panel.is_playing)


def test_modes_groups_and_split_colours(open_panel):
    with open_panel("sd3624:2x1") as panel:
        panel.set_color("red", lower="blue")
        assert panel.keys[0].view().color == (255, 0, 0)
        panel.keys[1].set_group(3)
        panel.set_mode(backlight=False, group=3)
        assert [key.view().color for key in panel.keys] == [(255, 0, 0), (0, 0, 0)]
        panel.keys[1].set_mode(backlight=True)
        assert panel.keys[1].view().color == (255, 0, 0)


def test_other_families_refuse_a_split_colour(panel):
    with pytest.raises(icekeys.NotSupportedError):
        panel.set_color("red", lower="blue")
