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
    """The quickest of as many calls as fit in a fifth of a second. The seed is fixed, so each does the same work."""
    calls: list[float] = []
    while sum(calls) < 0.2:
        start = perf_counter()
        run(rounds, 1)
        calls.append(perf_counter() - start)
    return min(calls)


# What a call costs whatever its length counts as set-up. The timed stretch has to stand well clear of it.
overhead = min(seconds_for(1e-6) for _ in range(2))
enough = max(ENOUGH_SECONDS, overhead)
rounds = most / 4**7
while (seconds := seconds_for(rounds) - overhead) < enough and rounds < most:
    rounds = min(most, rounds * (2 if seconds > enough / 4 else 4))
kilobytes = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
print(json.dumps({"setup": setup, "rounds": rounds, "seconds": seconds, "megabytes": kilobytes / 1024}))
