"""ctypes cannot read a header, so a C compiler checks what the binding declares."""

import ctypes
import re
import subprocess
from pathlib import Path

import icekeys
from icekeys import _direct, _library, _options, _staging, _structs, errors

HEADERS = Path(__file__).parents[2] / "host/include"
TEXT = "".join(header.read_text() for header in HEADERS.glob("*.h"))


def upper_snake_case(name):
    return re.sub("(?<!^)(?=[A-Z])", "_", name).upper()


def compiles(assertions):
    source = '#include "icekeys_media.h"\n'
    source += "".join(f'_Static_assert({check}, "{check}");\n' for check in assertions)
    command = ["cc", "-fsyntax-only", f"-I{HEADERS}", "-xc", "-"]
    return subprocess.run(command, input=source, text=True).returncode == 0


def test_structs_have_the_headers_layout():
    assertions = []
    for name, struct in vars(_structs).items():
        if hasattr(struct, "_fields_") and struct is not _structs.Sized:
            kind = f"icekeys_{upper_snake_case(name).lower()}"
            assertions.append(f"sizeof({kind}) >= {ctypes.sizeof(struct)}")
            for member, _ in struct._fields_:
                place = getattr(struct, member)
                assertions.append(f"offsetof({kind}, {member}) == {place.offset}")
                assertions.append(f"sizeof((({kind} *)0)->{member}) == {place.size}")
    assert len(assertions) > 100 and compiles(assertions)
    assert not compiles(["offsetof(icekeys_event, key) == 0"])


def test_numbers_are_the_headers():
    assertions = [
        f"ICEKEYS_EVENT_{'BOARD_' * (kind in ('lost', 'back'))}{kind.name} == {number}"
        for number, kind in _direct.EVENT_TYPES.items()
    ]
    assertions += [f"ICEKEYS_MODE_{mode.upper()} == {bit}" for mode, bit in _staging.MODES.items()]
    assertions.append(f"ICEKEYS_ERROR_NOT_READY == {_direct.NOT_READY}")
    assertions.append(f"ICEKEYS_ERROR_TIMEOUT == {_direct.TIMEOUT}")
    assertions.append(f"ICEKEYS_LIVE_ON == {_options.LIVE_ON}")
    assertions.append(f"ICEKEYS_LIVE_OFF == {_options.LIVE_OFF}")
    for kind in errors.Error.__subclasses__():
        name = upper_snake_case(kind.__name__.removesuffix("Error")).replace("CLOSED", "SHUT_DOWN")
        assertions.append(f"ICEKEYS_ERROR_{name} == {kind.status}")
    assert compiles(assertions)
    assert f'ICEKEYS_VERSION "{icekeys.__version__}"' in TEXT


def test_functions_have_the_headers_arguments():
    for name, (_, *arguments) in _library.PROTOTYPES.items():
        declared = re.search(rf"ICEKEYS_API [^(;]*\bicekeys_{name}\(([^)]*)\)", TEXT)[1].split(",")
        for parameter, kind in zip(declared, arguments, strict=True):
            if kind in (ctypes.c_void_p, ctypes.c_char_p):
                assert "*" in parameter or "[" in parameter, name
            else:
                word = re.sub(r"(?<=\d)_t", "", parameter.split()[0]).replace("unsigned", "uint")
                assert kind is getattr(ctypes, f"c_{word}"), name
