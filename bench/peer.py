"""Times one outside simulator on one export: `peer.py NAME STEM ROUNDS`. Prints one line of JSON."""

import json
import resource
import sys
from pathlib import Path
from time import perf_counter

sys.path.insert(0, str(Path(__file__).parent.parent / "test/interop/tools"))
from simulators import SIMULATORS

ENOUGH_SECONDS = 0.5

name, stem, most = sys.argv[1], sys.argv[2], float(sys.argv[3])
start = perf_counter()
run = SIMULATORS[name](stem)
run(1e-6, 1)
setup = perf_counter() - start


def seconds_for(rounds: float) -> float:
    start = perf_counter()
    run(rounds, 1)
    return perf_counter() - start


# What a call costs whatever its length counts as set-up.
overhead = min(seconds_for(1e-6) for _ in range(2))
rounds = most / 4**7
while (seconds := seconds_for(rounds) - overhead) < ENOUGH_SECONDS and rounds < most:
    rounds = min(most, rounds * (2 if seconds > ENOUGH_SECONDS / 4 else 4))
kilobytes = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
print(json.dumps({"setup": setup, "rounds": rounds, "seconds": max(seconds, 1e-5), "megabytes": kilobytes / 1024}))
