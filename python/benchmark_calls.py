"""Whole-call times of short jobs, beside dwave-samplers' where that is installed.

    python benchmark_calls.py [OLD_CHECKOUT]

With a checkout of an earlier release whose Python package is installed in its folder `site`, that
release is timed in the same run.
"""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

import dimod
import numpy as np

HERE = Path(__file__).resolve().parents[1]
CALLS = (
    ("12 spins", 12, {}),
    ("SK 100, no log Z", 100, {"log_z": False}),
    ("SK 100, with log Z", 100, {}),
)
COMMANDS = (["sample", "examples/ring.coo"], ["sample", "sk", "--beta", "0.5"])


def median_seconds(work, skipped, timed):
    times = []
    for seed in range(skipped + timed):
        start = time.perf_counter()
        work(seed)
        times.append(time.perf_counter() - start)
    return statistics.median(times[skipped:])


def time_calls(sampler, skipped, timed, own):
    """100 reads at beta = 0.7. An annealer is held there for its default 1,000 sweeps."""
    for name, size, options in CALLS:
        couplings = np.random.default_rng(1).normal(size=(size, size)) / np.sqrt(size)
        bqm = dimod.BQM(np.triu(couplings, 1), "SPIN")
        keywords = {"num_reads": 100, "beta_range": (0.7, 0.7)} | (options if own else {})

        def call(seed, bqm=bqm, keywords=keywords):
            return sampler.sample(bqm, seed=seed, **keywords)

        print(f"  {name}: {1000 * median_seconds(call, skipped, timed):.1f} ms", flush=True)


def time_commands(checkout):
    for words in COMMANDS:

        def command(_, words=words):
            subprocess.run(
                [checkout / "sojourn", *words], cwd=HERE, capture_output=True, check=True
            )

        print(f"  sojourn {' '.join(words)}: {median_seconds(command, 2, 5):.2f} s", flush=True)


def main():
    from sojourn.dimod import SojournSampler

    if sys.argv[1:] == ["--few"]:
        return time_calls(SojournSampler(), 0, 3, own=True)
    print("Sojourn", flush=True)
    time_calls(SojournSampler(), 20, 31, own=True)
    time_commands(HERE)
    for old in map(Path, sys.argv[1:]):
        print(old, flush=True)
        environment = os.environ | {"PYTHONPATH": str(old / "site")}
        subprocess.run([sys.executable, __file__, "--few"], env=environment, check=True)
        time_commands(old)
    try:
        from dwave.samplers.sa import SimulatedAnnealingSampler
    except ImportError:
        return print("dwave-samplers is not installed.")
    print("dwave-samplers, which gives no verdict and no log Z")
    return time_calls(SimulatedAnnealingSampler(), 2, 9, own=False)


if __name__ == "__main__":
    main()
