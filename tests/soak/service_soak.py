"""Runs a service under seeded random work from every kind of client at once. Prints TAP.

Usage: service_soak.py ICEKEYS SECONDS [SEED]

The run is divided into rounds. After each, every client must have heard each press exactly once,
the service must have as many descriptors as at its start, and each key must look as it does on a
new service that was told only that key's last drawing. The seed fixes what each client does, but
not how the clients interleave.
"""

import shutil
import statistics
import sys
import tempfile
import threading
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random

import clients
import unruly
from harness import BOARDS, KEYS_A_BOARD, UNRULY_KEYS, Service, key_list, wait_until

LONGEST_ROUND = 30
FEWEST_ROUNDS = 3
UNRULY_THREADS = 3
# The caches and the pools of workers fill during the first rounds, so a short run cannot judge
# memory. Sanitizers find its leaks instead.
ROUNDS_TO_JUDGE_MEMORY = 30
MOST_GROWTH = 1.05


class Operator:
    """Presses keys, pulls cables and restarts Companion, but never one during another."""

    def __init__(self, service, all_clients, counts):
        self.service, self.clients, self.counts = service, all_clients, counts
        self.script = all_clients[clients.Script]
        self.pressed = defaultdict(list)

    def missing_presses(self):
        return {
            (kind.__name__, key): (len(client.heard[key]), len(self.pressed[key]))
            for kind, client in self.clients.items()
            for key in client.heard_keys
            if client.heard[key] != self.pressed[key]
        }

    def await_presses(self):
        wait_until(lambda: not self.missing_presses(), lambda: f"heard: {self.missing_presses()}")

    def set_plugged(self, board, is_in):
        self.service.fetch(f"/boards/{board}/{'plug' if is_in else 'unplug'}", b"")
        wait_until(lambda: (board in self.script.lost) != is_in, lambda: f"board {board}: no event")

    def press(self, keys, random):
        for is_down in True, False:
            for key in keys:
                self.service.fetch(f"/keys/{key}/{'down' if is_down else 'up'}", b"")
                self.pressed[key].append(is_down)
            time.sleep(random.uniform(0.03, 0.08))
        self.counts["presses"] += len(keys)

    def step(self, random):
        chance, board = random.random(), random.randrange(BOARDS)
        is_lost = board in self.script.lost
        if chance < (0.3 if is_lost else 0.04):
            self.await_presses()
            self.set_plugged(board, is_lost)
            self.counts["cable pulls"] += not is_lost
        elif chance > 0.99:
            self.await_presses()
            self.clients[clients.Companion].reconnect()
            self.counts["restarts of Companion"] += 1
        elif not is_lost:
            first = board * KEYS_A_BOARD
            keys = random.sample(range(first, first + KEYS_A_BOARD), random.randint(1, 3))
            self.press(keys, random)


class Soak:
    def __init__(self, command, folder, seed):
        self.command, self.folder, self.seed = command, folder, seed
        self.service = Service(command, folder / "service")
        self.clients = {kind: kind(self.service) for kind in clients.KINDS}
        self.script = self.clients[clients.Script]
        self.counts = Counter()
        self.operator = Operator(self.service, self.clients, self.counts)
        self.descriptors = self.service.descriptors()
        self.memory_kb = []

    def work(self, round_number, seconds):
        is_over = threading.Event()

        def repeat(number, name, step, pause):
            random, steps = Random(f"{self.seed} {round_number} {number}"), 0
            try:
                while steps == 0 or not is_over.wait(random.uniform(0, pause)):
                    step(random)
                    steps += 1
            finally:
                is_over.set()
            return name, steps

        def visit(random):
            random.choice(unruly.VISITS)(self.service, random)

        jobs = [("operator's steps", self.operator.step, 0.02)]
        jobs += [("drawing steps", client.step, client.pause) for client in self.clients.values()]
        jobs += [("unruly visits", visit, 0.2)] * UNRULY_THREADS
        with ThreadPoolExecutor(len(jobs)) as pool:
            running = [pool.submit(repeat, number, *job) for number, job in enumerate(jobs)]
            is_over.wait(seconds)
            is_over.set()
            for name, steps in (job.result() for job in running):
                self.counts[name] += steps

    def settle(self):
        """The unruly clients have gone, but their lines and clips may still hold files open."""
        for board in self.script.lost:
            self.operator.set_plugged(board, True)

        def is_as_at_start():
            self.script.ask(f"stop --key {key_list(UNRULY_KEYS)}")
            return len(self.service.descriptors()) == len(self.descriptors)

        wait_until(is_as_at_start, lambda: f"{self.descriptors} -> {self.service.descriptors()}")

    def expected_looks(self, round_number):
        """Tells a new service only the last drawing of each key."""
        service = Service(self.command, self.folder / f"expected-{round_number}")
        replayers = {kind: kind(service) for kind in clients.KINDS}
        for kind, replayer in replayers.items():
            for drawing in self.clients[kind].last.values():
                replayer.draw([drawing])
        return service, replayers

    def wrong_keys(self, other):
        looks, expected, wrong = self.service.looks(), other.looks(), {}
        for client in self.clients.values():
            for key, drawing in client.last.items():
                exact = client.exact_pixels(drawing)
                if looks[key] != expected[key] or exact not in (None, looks[key][0]):
                    wrong[key] = (drawing.kind, drawing.text, looks[key], expected[key])
        return wrong

    def check(self, round_number):
        self.operator.await_presses()
        self.settle()
        other, replayers = self.expected_looks(round_number)
        # The surfaces give no reply when a key is drawn, and clips may still be playing.
        wait_until(lambda: not self.wrong_keys(other), lambda: f"wrong: {self.wrong_keys(other)}")
        assert not self.operator.missing_presses()
        for replayer in replayers.values():
            replayer.close()
        other.stop()
        self.memory_kb.append(self.service.status("RssAnon"))

    def judge_memory(self):
        third = len(self.memory_kb) // 3
        middle, last = self.memory_kb[third:-third], self.memory_kb[-third:]
        before, after = statistics.median(middle), statistics.median(last)
        assert after <= MOST_GROWTH * before, f"memory grew from {before} kB to {after} kB"
        return f"the median memory was {before} kB in the middle third, and {after} kB in the last"

    def stop(self):
        for client in self.clients.values():
            client.close()
        self.service.stop()


def main(command, seconds, seed="1"):
    rounds = max(FEWEST_ROUNDS, round(float(seconds) / LONGEST_ROUND))
    folder = Path(tempfile.mkdtemp(prefix="icekeys-soak-"))
    print(f"# seed {seed}; if the run fails, the service's log is in {folder}/service", flush=True)
    soak = Soak(Path(command).resolve(), folder, seed)
    for number in range(1, rounds + 1):
        soak.work(number, float(seconds) / rounds)
        soak.check(number)
        threads = soak.service.status("Threads")
        print(f"ok - round {number}: {soak.memory_kb[-1]} kB, {threads} threads", flush=True)
    if rounds >= ROUNDS_TO_JUDGE_MEMORY:
        print("ok -", soak.judge_memory())
    soak.stop()
    print("ok - stopped after", ", ".join(f"{n} {name}" for name, n in sorted(soak.counts.items())))
    shutil.rmtree(folder)


if __name__ == "__main__":
    main(*sys.argv[1:])
