"""Pictures, labels, clips, batches and errors, checked against what the virtual keys show."""

import io
import os
import shutil
import threading
import tracemalloc
import time

import numpy
import pytest
from PIL import Image

import icekeys

RANDOM = numpy.random.default_rng(1)


def noise(height=32, width=64):
    return RANDOM.random((height, width)) < 0.5


def pixels_of(key):
    """The pixels that a virtual key shows, with True for light."""
    return ~numpy.array(key.view().dark)


def as_png(light):
    file = io.BytesIO()
    Image.fromarray(light).save(file, "PNG")
    return file.getvalue()


def as_alpha(light):
    black = numpy.zeros((*light.shape, 4), "uint8")
    black[:, :, 3] = ~light * 255
    return black


FORMS = {
    "bool": lambda light: light,
    "columns first": numpy.asfortranarray,
    "grey": lambda light: light.astype("uint8") * 255,
    "rgb": lambda light: numpy.dstack([light.astype("uint8") * 255] * 3),
    "alpha": as_alpha,
    "bytes": as_png,
    "image": Image.fromarray,
    "image with a palette": lambda light: Image.fromarray(light).convert("P"),
    "image with alpha": lambda light: Image.fromarray(as_alpha(light)),
    "image of 16 bits": lambda light: Image.fromarray(light.astype("uint16") * 65000 + 300),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_arrives_pixel_for_pixel(panel, form):
    light = noise()
    panel.keys[5].show(FORMS[form](light), dither="none")
    assert (pixels_of(panel.keys[5]) == light).all()
    assert pixels_of(panel.keys[4]).all()


def test_the_gateware_shows_a_file_and_an_array_that_spans_the_panel(tmp_path):
    whole, one = noise(32, 128), noise()
    (tmp_path / "één.png").write_bytes(as_png(one))
    with icekeys.open("sim:icebreaker", "sb6432:2x1") as panel:
        panel.show(whole)
        panel.keys[0].show(tmp_path / "één.png", color=(255, 0, 0))
        assert (pixels_of(panel.keys[0]) == one).all()
        assert (pixels_of(panel.keys[1]) == whole[:, 64:]).all()
        assert [key.view().color for key in panel.keys] == [(255, 0, 0), (255, 255, 255)]
        assert panel.keys[1].read_id()[0] == "SB6432"


def test_label_options_reach_the_library(panel):
    panel.keys[0].text("A", align="left", valign="top", size=10)
    panel.keys[1].text("A", align="right", valign="bottom", size=10)
    panel.keys[2].text("", bar=1)
    assert pixels_of(panel.keys[0])[16:].all() and pixels_of(panel.keys[0])[:, 32:].all()
    assert pixels_of(panel.keys[1])[:16].all() and pixels_of(panel.keys[1])[:, :32].all()
    assert not any(pixels_of(key).all() for key in panel.keys[:3])
    with pytest.warns(icekeys.DrawingWarning) as caught:
        panel.keys[0].text("\U0010fffd")
    assert caught[0].filename == __file__


def test_a_batch_is_one_commit(panel):
    before, last = panel.keys[0].view().pictures, noise()
    with panel.batch():
        panel.keys[0].show(noise())
        panel.keys[0].show(last)
        assert pixels_of(panel.keys[0]).all()
    assert (pixels_of(panel.keys[0]) == last).all()
    assert panel.keys[0].view().pictures == before + 1


def test_a_failure_discards_the_whole_batch_even_if_it_is_caught(panel):
    with pytest.raises(icekeys.FileError, match="missing.png: No such file"):
        with panel.batch():
            panel.keys[0].text("Lost", color="red")
            with pytest.raises(icekeys.FileError):
                panel.keys[1].show("missing.png")
    panel.keys[2].set_color("blue")
    assert pixels_of(panel.keys[0]).all()
    assert panel.keys[0].view().color == (255, 255, 255)


def test_a_file_that_cannot_be_decoded_discards_its_batch(panel, tmp_path):
    (tmp_path / "junk.png").write_text("junk")
    with pytest.raises(icekeys.FileError, match="junk.png") as caught, panel.batch():
        panel.keys[0].set_color("red")
        panel.keys[1].show(tmp_path / "junk.png")
    assert "line" not in str(caught.value)
    assert panel.keys[0].view().color == (255, 255, 255)


def test_a_batch_shows_what_a_file_held_at_the_call(panel, tmp_path, monkeypatch):
    frames = [noise(), noise()]
    monkeypatch.chdir(tmp_path)
    with panel.batch():
        for key, frame in zip(panel.keys, frames):
            (tmp_path / "-it's\n.png").write_bytes(as_png(frame))
            key.show("-it's\n.png", dither="none")
        (tmp_path / "-it's\n.png").unlink()
    assert all((pixels_of(key) == frame).all() for key, frame in zip(panel.keys, frames))


@pytest.mark.parametrize("has_memfd", [True, False])
def test_a_picture_may_be_larger_than_a_line(panel, tmp_path, monkeypatch, has_memfd):
    if not has_memfd:
        monkeypatch.delattr("os.memfd_create", raising=False)
    light = numpy.zeros((1024, 2048, 3), "uint8")
    light[:, 1024:] = 255
    large = tmp_path / "large.ppm"
    Image.fromarray(light).save(large)
    for key, picture in zip(panel.keys, [light, large, large.read_bytes()]):
        key.show(picture, fit="stretch", dither="none")
        assert not pixels_of(key)[:, :31].any() and pixels_of(key)[:, 33:].all()


@pytest.mark.parametrize("share", [0, 0.001, 0.5, 0.999, 1])
def test_booleans_span_the_panel_exactly(panel, share):
    light = RANDOM.random((panel.height, panel.width)) < share
    panel.show(light)
    shown = numpy.block([[pixels_of(key) for key in panel.keys.row(row)] for row in range(4)])
    assert (shown == light).all()


def test_clear_blanks_keys_and_stops_what_moves(panel):
    panel.keys[0].text("Scrolling", scroll=True, loop=True, speed=500, color="red")
    panel.keys[0].blink("blue", period=0.04)
    panel.keys[1:3].text("Kept", color="red")
    panel.keys[0].clear()
    panel.keys[1].clear(color="black")
    for _ in range(10):
        assert pixels_of(panel.keys[0]).all() and panel.keys[0].view().color == (255, 255, 255)
        time.sleep(0.01)
    assert pixels_of(panel.keys[1]).all() and panel.keys[1].view().color == (0, 0, 0)
    assert not pixels_of(panel.keys[2]).all()
    panel.clear()
    assert pixels_of(panel.keys[2]).all()


def test_another_threads_drawing_is_not_part_of_a_batch(panel):
    other = threading.Thread(target=panel.keys[1].set_color, args=["blue"])
    with pytest.raises(ZeroDivisionError), panel.batch():
        other.start()
        other.join(0.1)
        raise ZeroDivisionError
    other.join()
    assert panel.keys[1].view().color == (0, 0, 255)


def test_another_threads_drawing_comes_after_the_batch(panel):
    key = panel.keys[1]
    other = threading.Thread(target=key.set_color, args=["red"])
    with panel.batch():
        key.set_color("blue")
        other.start()
        other.join(0.1)
    other.join(60)
    assert key.view().color == (255, 0, 0)


@pytest.mark.parametrize("padding", [0, 1 << 20, 3 << 20])
def test_a_batch_keeps_files_of_any_size(panel, tmp_path, padding):
    path = tmp_path / "reused.pbm"
    with panel.batch():
        for key in panel.keys[:12]:
            bits = " ".join(str(int(x <= key.number)) for x in range(16))
            path.write_text(f"P1 16 1{' ' * padding} {bits}\n")
            key.show(path, fit="stretch", dither="none")
        path.unlink()
    assert [(~pixels_of(key)[0]).sum() for key in panel.keys[:12]] == list(range(4, 52, 4))


def test_a_batch_keeps_clips_fonts_and_pipes(panel, tmp_path):
    frames, font, clip = [noise(), noise()], tmp_path / "font.ttf", tmp_path / "clip.png"
    shutil.copy("/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf", font)
    clip.write_bytes(as_png(frames[0]))
    panel.keys[3].text("Aa", font=font)
    reader, writer = os.pipe()
    os.write(writer, as_png(frames[1]))
    os.close(writer)
    with panel.batch():
        panel.keys[0].play(clip, dither="none")
        panel.keys[1].show(f"/dev/fd/{reader}", dither="none")
        panel.keys[2].text("Aa", font=font)
        os.close(reader)
        font.unlink()
        clip.unlink()
    assert all((pixels_of(key) == frame).all() for key, frame in zip(panel.keys, frames))
    assert panel.keys[2].view().dark == panel.keys[3].view().dark


def test_a_batch_has_one_copy_of_a_file(direct_panel, tmp_path):
    (tmp_path / "icon.pbm").write_text(f"P1 2 1{' ' * (1 << 20)} 1 0\n")
    tracemalloc.start()
    with direct_panel.batch():
        for key in direct_panel.keys:
            key.text("x", icon=tmp_path / "icon.pbm")
        held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 2 << 20


def test_is_playing_sees_the_open_batch(direct_panel):
    one, other = direct_panel.keys[:2]
    other.text("Long enough to scroll", scroll=True, loop=True)
    with direct_panel.batch():
        one.text("Long enough to scroll", scroll=True, loop=True)
        assert one.is_playing and other.is_playing
        direct_panel.keys[:2].stop()
        assert not direct_panel.is_playing


def test_a_warning_that_is_raised_changes_nothing(direct_panel):
    key = direct_panel.keys[0]
    with pytest.raises(icekeys.DrawingWarning):
        key.text("A\U0010fffd", color="red")
    assert pixels_of(key).all() and key.view().color == (255, 255, 255)
    with direct_panel.batch():
        with pytest.warns(icekeys.DrawingWarning):
            key.text("A\U0010fffd", color="red")
    assert key.view().color == (255, 0, 0)


def test_arguments_that_the_first_release_took_are_taken(panel):
    key, bits = panel.keys[0], noise()
    key.set_color(None)
    key.text("x", size=0.0, threshold=0.0)
    key.show(bits, dither="ordered", threshold=50)
    assert (pixels_of(key) == bits).all() and key.view().color == (255, 255, 255)


WRONG_CALLS = {
    "color: .*rde": lambda panel: panel.keys[0].text("x", color="rde"),
    "color's red is 256": lambda panel: panel.set_color((256, 0, 0)),
    "background is": lambda panel: panel.show(noise(), background=(1, 2)),
    "percent is .* 0 to 100": lambda panel: panel.set_brightness(2**32 + 5),
    "text holds a zero": lambda panel: panel.text("a\0b"),
    "title holds half": lambda panel: panel.text("a", title="\ud800"),
    "text has 2 labels": lambda panel: panel.keys[:3].text(["a", "b"]),
    "align is .*left": lambda panel: panel.text("x", align="middle"),
    "bar is 70: give 0 to 1, .*--bar takes 0 to 100": lambda panel: panel.text("x", bar=70),
    "size is 10000": lambda panel: panel.text("x", size=10000),
    "size is 'big'": lambda panel: panel.text("x", size="big"),
    "speed is -1": lambda panel: panel.text("x", scroll=True, speed=-1),
    "fps is -2": lambda panel: panel.play("a.gif", fps=-2),
    "paths is empty": lambda panel: panel.play(),
    "turn is 45": lambda panel: panel.keys[0].text("x", turn=45),
    "turn applies to each key": lambda panel: panel.text("x", turn=90),
    "region is": lambda panel: panel.keys[0].show(noise(), region=(0, 0, 0, 4)),
    "threshold leaves": lambda panel: panel.show(noise(), dither="ordered", threshold=5),
    "picture is an array of float64": lambda panel: panel.show(numpy.zeros((4, 4))),
    "period is 0.01": lambda panel: panel.blink(period=0.01),
    "no key": lambda panel: panel.keys[3:3].text("x"),
    "seconds is nan": lambda panel: panel.set_hold(float("nan")),
}


def test_a_wrong_call_names_its_argument_and_changes_nothing(panel):
    for cause, call in WRONG_CALLS.items():
        with pytest.raises(icekeys.ArgumentError, match=cause):
            call(panel)
    for name, value in {"bar": "70", "size": 1.5, "title": 5, "color": 5}.items():
        with pytest.raises(TypeError, match=f"^{name} is of type"):
            panel.text("x", **{name: value})
    assert pixels_of(panel.keys[0]).all()
    assert panel.keys[0].view().color == (255, 255, 255)


def test_opening_fails_with_the_librarys_message():
    with pytest.raises(icekeys.ArgumentError, match="sb9999") as caught:
        icekeys.open("sim:icebreaker", "sb9999:4x4")
    assert caught.value.status == -1


def test_a_closed_panel_raises_instead_of_crashing(panel):
    panel.close()
    with pytest.raises(icekeys.ClosedError):
        panel.keys[0].text("x")
    assert list(panel.events()) == []


def test_a_clip_plays_while_the_program_does_something_else(panel, tmp_path, eventually):
    frames = [noise() for _ in range(3)]
    first, *rest = (Image.fromarray(frame).convert("L") for frame in frames)
    first.save(tmp_path / "clip.gif", save_all=True, append_images=rest, duration=30)
    panel.keys[0].play(tmp_path / "clip.gif", dither="none")
    eventually(lambda: (pixels_of(panel.keys[0]) == frames[-1]).all())
    if not panel.service:
        eventually(lambda: not panel.is_playing)


def test_a_panel_file_names_keys_and_makes_them_blink(tmp_path, eventually):
    (tmp_path / "desk.ini").write_text(
        "[panel]\nblink-period = 100\n[port 0]\nfamily = sb6432\ngrid = 2x1\n"
        "[key 1]\nname = Tally\ncolor = red\nblink = blue\n"
    )
    with icekeys.open_file(tmp_path / "desk.ini", "sim:icebreaker", real_time=True) as panel:
        assert [key.number for key in panel.keys["tally", 0]] == [1, 0]
        for color in (0, 0, 255), (255, 0, 0):
            eventually(lambda: panel.keys["tally"].view().color == color)
