"""Pictures, labels, clips, batches and errors, checked against what the virtual keys show."""

import io
import threading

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


def test_another_threads_drawing_is_not_part_of_a_batch(panel):
    other = threading.Thread(target=panel.keys[1].set_color, args=["blue"])
    with pytest.raises(ZeroDivisionError), panel.batch():
        other.start()
        other.join(0.1)
        raise ZeroDivisionError
    other.join()
    assert panel.keys[1].view().color == (0, 0, 255)


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda panel: panel.keys[0].text("x", color="rde"), "rde"),
        (lambda panel: panel.set_color((256, 0, 0)), "256"),
        (lambda panel: panel.set_brightness(2**32 + 5), "0 to 100"),
        (lambda panel: panel.text("a\0b"), "zero"),
        (lambda panel: panel.text("x", align="middle"), "left"),
        (lambda panel: panel.show(numpy.zeros((4, 4))), "float64"),
        (lambda panel: panel.keys[3:3].text("x"), "no key"),
        (lambda panel: panel.set_hold(float("nan")), "nan"),
    ],
)
def test_a_wrong_call_is_named_and_changes_nothing(panel, call, cause):
    with pytest.raises(icekeys.ArgumentError, match=cause):
        call(panel)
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
    eventually(lambda: not panel.is_playing)
    assert (pixels_of(panel.keys[0]) == frames[-1]).all()


def test_a_panel_file_names_keys_and_makes_them_blink(tmp_path, eventually):
    (tmp_path / "desk.ini").write_text(
        "[panel]\nblink-period = 100\n[port 0]\nfamily = sb6432\ngrid = 2x1\n"
        "[key 1]\nname = Tally\ncolor = red\nblink = blue\n"
    )
    with icekeys.open_file(tmp_path / "desk.ini", "sim:icebreaker", real_time=True) as panel:
        assert [key.number for key in panel.keys["tally", 0]] == [1, 0]
        for color in (0, 0, 255), (255, 0, 0):
            eventually(lambda: panel.keys["tally"].view().color == color)
