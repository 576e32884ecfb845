"""The structs of icekeys.h and icekeys_media.h. A test compares their layout with the headers."""

from ctypes import (
    Structure,
    c_bool,
    c_char,
    c_char_p,
    c_double,
    c_int,
    c_size_t,
    c_uint8,
    c_uint32,
    c_uint64,
    c_void_p,
    sizeof,
)
from typing import Any


def _members(*runs: tuple[Any, str]) -> list[tuple[str, Any]]:
    """Builds `_fields_` from pairs of a type and the names of consecutive members."""
    return [(name, kind) for kind, names in runs for name in names.split()]


class Sized(Structure):
    """A struct that begins with its own size, so that a later library can extend it."""

    _fields_ = [("size", c_size_t)]

    def __init__(self, **members: object) -> None:
        super().__init__(size=sizeof(self), **members)


class BoardInfo(Sized):
    _fields_ = _members(
        (c_char_p, "type device"),
        (c_int, "protocol_version gateware_version ports keys_a_port"),
        (c_uint32, "link_bytes_a_second"),
        (c_uint64, "command_bytes editing_us"),
        (c_uint32, "clock_jumpers read_jumpers"),
        (c_int, "lanes"),
        (c_char_p, "second_lane_hindrance"),
        (c_bool, "is_lost is_virtual is_behavioural"),
        (c_uint64, "time_us"),
        (c_uint32, "usb_bus"),
        (c_bool, "is_tile"),
        (c_int, "head ribbon"),
    )


class Stats(Sized):
    _fields_ = _members((c_uint64, "commits commits_shown"))


class Options(Sized):
    _fields_ = _members(
        (c_char_p, "device keys settings"),
        (c_void_p, "layout"),
        (c_int, "gap_x gap_y"),
        (c_char_p, "sim_trace"),
        (c_bool, "sim_skip_idle"),
        (c_void_p, "sim_presses"),
        (c_size_t, "sim_press_count"),
        (c_char_p, "sim_socket"),
        (c_int, "sim_usb_delay_us sim_usb_jitter_us"),
        (c_bool, "sim_real_time"),
        (c_size_t, "sim_usb_buses"),
    )


class Info(Sized):
    _fields_ = _members((c_int, "boards keys columns rows width height"), (c_bool, "simulated"))


class Cost(Structure):
    _fields_ = _members((c_uint32, "link_bytes wire_bits"), (c_double, "most_a_second"))


class KeyInfo(Sized):
    _fields_ = _members(
        (c_char_p, "family name"),
        (c_int, "board port column row rotation x y width height"),
        (c_uint32, "clock_hz wanted_clock_hz"),
        (Cost, "picture color"),
        (c_bool, "fresh has_switch has_id needs_clock_jumper clock_jumper read_jumper has_modes"),
        (c_bool, "has_positive_mode has_split_color has_display_param has_reset"),
        (c_double, "pixel_width_mm pixel_height_mm"),
    )


class KeyId(Sized):
    _fields_ = _members((c_char * 32, "id serial"), (c_bool, "wrong_family"))


class Event(Structure):
    _fields_ = _members(
        (c_int, "type key board"), (c_uint64, "time_us"), (c_uint64 * 4, "reserved")
    )


class SimPress(Structure):
    _fields_ = _members((c_int, "key"), (c_uint32, "bounce_us"), (c_uint64, "start_us length_us"))


class SimView(Sized):
    _fields_ = _members(
        (c_int, "width height"),
        (c_uint8 * 64 * 32, "dark"),
        (c_uint8 * 3, "upper_color lower_color"),
        (c_bool, "blanked negative"),
        (c_uint32, "clock_hz"),
        (c_uint64, "pictures first_picture_ns last_picture_ns picture_digest color_changes"),
        (c_char * 256, "violation"),
    )


class PictureOptions(Sized):
    _fields_ = _members(
        (c_int, "fit dither"),
        (c_bool, "invert light_keys"),
        (c_char_p, "background"),
        (c_int, "region_x region_y region_width region_height"),
        (c_double, "fps"),
        (c_bool, "loop"),
        (c_uint64, "duration_ms"),
        (c_int, "loops treatment threshold rotation live raw_width raw_height"),
        (c_char_p, "raw_format"),
        (c_void_p, "clip_durations_ms"),
    )


class LabelOptions(Sized):
    _fields_ = _members(
        (c_char_p, "font icon"),
        (c_bool, "invert scroll loop"),
        (c_char_p, "title"),
        (c_void_p, "icon_options"),
        (c_char_p, "size_of"),
        (c_int, "type_size align valign"),
        (c_bool, "has_level"),
        (c_double, "level speed"),
        (c_uint64, "duration_ms"),
        (c_int, "loops rotation title_style level_style"),
        (c_bool, "has_margin"),
    )
