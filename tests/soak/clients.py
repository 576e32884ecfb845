"""Well-behaved clients, one for each way of using the service."""

import base64
import json
import queue
import socket
import subprocess
import threading
import warnings
from collections import defaultdict
from contextlib import suppress

import harness
import numpy
from drawings import random_drawing, svg_of
from harness import PATIENCE

import icekeys

# Drawing on a board whose cable is out gives this warning.
warnings.simplefilter("ignore", icekeys.DrawingWarning)


class Client:
    """Draws on its own keys, and remembers what each was told last and which presses it heard."""

    keys = []
    kinds = ("label", "picture", "clip")
    heard_keys = range(harness.KEYS_A_BOARD * harness.BOARDS)
    pause = 0.02  # The longest time between two steps, in seconds.

    def __init__(self, service):
        self.service = service
        self.last = {}
        self.heard = defaultdict(list)  # For each key, True for a press and False for a release.

    def step(self, random):
        keys = random.sample(self.keys, random.randint(1, len(self.keys)))
        drawings = [random_drawing(random, key, self.kinds) for key in keys]
        self.draw(drawings)
        self.last.update((drawing.key, drawing) for drawing in drawings)

    def draw(self, drawings):
        raise NotImplementedError

    def exact_pixels(self, drawing):
        """Returns what the key must show, if that is known without drawing it, and else None."""
        return None if drawing.kind == "label" else drawing.frames[-1].hex()

    def close(self):
        pass


class SocketClient(Client):
    """Has a thread that passes each line from a socket to `take`."""

    def listen(self, connection):
        self.connection = connection
        connection.settimeout(None)
        self.sending = threading.Lock()
        self.reader = threading.Thread(target=self._read, daemon=True)
        self.reader.start()

    def _read(self):
        with suppress(ConnectionError), self.connection.makefile(encoding="utf-8") as lines:
            for line in lines:
                self.take(line.rstrip("\n"))

    def say(self, *lines):
        with self.sending:
            self.connection.sendall("".join(f"{line}\n" for line in lines).encode())

    def close(self):
        self.connection.shutdown(socket.SHUT_RDWR)
        self.reader.join()
        self.connection.close()


def words_of(drawing, file=None):
    start = {
        "label": ["text", drawing.text],
        "picture": ["show", file or drawing.uri],
        "clip": ["play", file or drawing.uri, "--fps=50"],
    }
    return [*start[drawing.kind], f"--key={drawing.key}", f"--color={drawing.color}"]


def line_of(words):
    return " ".join(f"'{word}'" for word in words)


class Script(SocketClient):
    keys = harness.SCRIPT_KEYS

    def __init__(self, service):
        super().__init__(service)
        self.replies = queue.SimpleQueue()
        self.lost = set()
        self.listen(service.connect())
        self.ask("wait")

    def take(self, line):
        message = json.loads(line)
        event = message.get("event")
        if "ok" in message:
            self.replies.put(message)
        elif event in ("down", "up"):
            self.heard[message["key"]].append(event == "down")
        elif event in ("lost", "back"):
            self.lost = self.lost ^ {message["board"]}

    def ask(self, *lines, may_fail=False):
        """Returns the last reply."""
        self.say(*lines)
        replies = [self.replies.get(timeout=PATIENCE) for _ in lines]
        assert may_fail or all(reply["ok"] for reply in replies), (lines, replies)
        return replies[-1]

    def draw(self, drawings):
        lines = [line_of(words_of(drawing)) for drawing in drawings]
        self.ask(*(["begin", *lines, "commit"] if drawings[0].variant else lines))

    def step(self, random):
        super().step(random)
        # Neither of these batches may leave a trace.
        wrong = line_of(words_of(random_drawing(random, random.choice(self.keys))))
        if random.random() < 0.2:
            self.ask("begin", wrong, "abort")
        elif random.random() < 0.2:
            refused = self.ask("begin", wrong, "show data:,junk", "commit", may_fail=True)
            assert not refused["ok"]


class ChangingFiles(Script):
    """Shows the same few paths again and again, with new contents each time."""

    keys = harness.CHANGING_FILE_KEYS

    def draw(self, drawings):
        for drawing in drawings:
            is_label = drawing.kind == "label"
            path = self.service.folder / ("icon.svg" if is_label else f"{drawing.key}.pbm")
            # The clip that is playing from this path would fail, which is not what is tested here.
            self.ask(f"stop --key={drawing.key}")
            written = path.with_suffix(".new") if drawing.variant else path
            written.write_bytes(svg_of(drawing) if is_label else drawing.pbm)
            written.replace(path)
            icon = [f"--icon={path}"] if is_label else []
            self.ask(line_of([*words_of(drawing, str(path)), *icon]))


class Command(Client):
    """Runs the command once for each drawing, with the picture on its standard input."""

    keys = harness.COMMAND_KEYS
    heard_keys = []
    pause = 0.5

    def draw(self, drawings):
        for drawing in drawings:
            command = [self.service.command, "--socket", self.service.socket]
            result = subprocess.run(
                [*command, *words_of(drawing, "-")],
                input=drawing.pbm,
                capture_output=True,
                timeout=PATIENCE,
            )
            assert result.returncode == 0, result


class Python(Client):
    keys = harness.PYTHON_KEYS

    def __init__(self, service):
        super().__init__(service)
        self.panel = icekeys.open(socket=service.socket)
        self.panel.on_event(self.take)

    def take(self, event):
        if event.type in ("down", "up"):
            self.heard[event.key.number].append(event.type == "down")

    def draw(self, drawings):
        with self.panel.batch():
            for drawing in drawings:
                key, color = self.panel.keys[drawing.key], "#" + drawing.color
                if drawing.kind == "label":
                    key.text(drawing.text, color=color)
                elif drawing.kind == "clip":
                    key.play(drawing.uri, fps=50, color=color)
                else:
                    dark = numpy.unpackbits(numpy.frombuffer(drawing.frames[-1], numpy.uint8))
                    key.show(dark.reshape(32, 64) == 0, color=color)

    def close(self):
        self.panel.close()


class Page(Client):
    """Drops pictures on keys, and looks at the panel as the page's script does."""

    keys = harness.PAGE_KEYS
    kinds = ("picture",)
    heard_keys = []
    pause = 0.1

    def draw(self, drawings):
        for drawing in drawings:
            self.service.fetch(f"/keys/{drawing.key}/picture", drawing.pbm)
        self.service.fetch("/frame")


class Companion(SocketClient):
    """Plays the part of Companion's server."""

    keys = heard_keys = harness.COMPANION_KEYS
    kinds = ("label",)

    def __init__(self, service):
        super().__init__(service)
        self.turn = threading.RLock()
        self._accept()

    def _accept(self):
        self.is_added = threading.Event()
        self.listen(self.service.companion_listener.accept()[0])
        self.say('BEGIN CompanionVersion="5.0.3" ApiVersion="1.12.0"')
        assert self.is_added.wait(PATIENCE)

    def reconnect(self):
        """Hangs up, and then sends all buttons again, as Companion does after a restart."""
        with self.turn:
            self.close()
            self._accept()
            self.draw(self.last.values())

    def take(self, line):
        command, *words = line.split(" ")
        fields = dict(word.split("=", 1) for word in words if "=" in word)
        if command == "ADD-DEVICE":
            self.say("ADD-DEVICE OK", "PING added")
        elif command == "PING":
            self.say("PONG " + " ".join(words))
        elif command == "PONG":
            self.is_added.set()
        elif command == "KEY-PRESS":
            self.heard[int(fields["CONTROLID"])].append(fields["PRESSED"] == "true")
            self.say("KEY-PRESS OK")

    def step(self, random):
        with self.turn:
            super().step(random)

    def draw(self, drawings):
        for drawing in drawings:
            text = base64.b64encode(drawing.text.encode()).decode()
            self.say(f'KEY-STATE CONTROLID={drawing.key} COLOR=#{drawing.color} TEXT="{text}"')


class RawPanel(SocketClient):
    keys = heard_keys = harness.RAW_PANEL_KEYS
    kinds = ("label", "picture")

    def __init__(self, service):
        super().__init__(service)
        self.answers = queue.SimpleQueue()
        self.listen(socket.create_connection(("127.0.0.1", service.raw_panel_port)))
        self.draw([])

    def take(self, line):
        name, _, value = line.partition("=")
        if name.startswith("HWC#"):
            self.heard[int(name[4:]) - 1].append(value == "Down")
        else:
            self.answers.put(line)

    def draw(self, drawings):
        for drawing in drawings:
            number = drawing.key + 1
            red, green, blue = (part >> 6 for part in bytes.fromhex(drawing.color))
            color = 192 | red << 4 | green << 2 | blue
            lit = base64.b64encode(bytes(255 - byte for byte in drawing.frames[-1])).decode()
            display = f"HWCt#{number}=|||Title||{drawing.text}"
            if drawing.kind == "picture":
                display = f"HWCg#{number}=0/0,64x32:{lit}"
            self.say(f"HWC#{number}=4", f"HWCc#{number}={color}", display)
        self.say("ping")
        assert (answer := self.answers.get(timeout=PATIENCE)) == "ack", answer


KINDS = [Script, ChangingFiles, Command, Python, Page, Companion, RawPanel]
