"""Sojourn beside dwave-samplers, where that is installed: the energy's ESS per second on one core.

Both give four chains of draws at a fixed beta, and ArviZ judges both. Sojourn's figure is for the
draws that it hands over, which are far fewer than the states that its own estimates average.
"""

import os
import time

import arviz
import dimod
import numpy as np

import sojourn

CHAINS = 4
THEIR_DRAWS = 500


def torus(side, random):
    sites = np.arange(side * side).reshape(side, side)
    others = np.concatenate([np.roll(sites, 1, axis).ravel() for axis in (0, 1)])
    pairs = (np.tile(sites.ravel(), 2), others, random.choice([-1.0, 1.0], len(others)))
    return dimod.BQM.from_numpy_vectors(np.zeros(side * side), pairs, 0, "SPIN")


def sk(size, random):
    return dimod.BQM(np.triu(random.normal(size=(size, size)), 1) / np.sqrt(size), "SPIN")


def timed(work):
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def ess(bqm, draws):
    labels = list(bqm.variables)
    return float(arviz.ess(np.array([bqm.energies((c, labels)) for c in draws]), method="mean"))


def ours(bqm, beta, steps):
    """Returns the ESS of the draws, that of the run's own estimate, the seconds, and start-up."""
    options = {"beta": beta, "sampler": "scan", "walkers": 16, "threads": 1, "progress": False}
    _, start_up = timed(lambda: sojourn.sample(bqm, steps=1, draws=False, **options))
    result, seconds = timed(lambda: sojourn.sample(bqm, steps=steps, draw_count=steps, **options))
    walkers = result.to_arviz(by_walker=True).posterior["x"].values
    return ess(bqm, walkers), result.json["ess_energy"], seconds - start_up, start_up


def theirs(bqm, beta, sweeps, sampler):
    """Their sampler returns only a read's last state, so each call goes on from the one before."""
    labels = list(bqm.variables)

    def advance(states, count):
        reads = sampler.sample(
            bqm,
            initial_states=(states, labels),
            beta_schedule_type="custom",
            beta_schedule=[beta],
            num_sweeps_per_beta=count,
        )
        return reads.record.sample[:, [reads.variables.index(v) for v in labels]], reads.info

    states = np.random.default_rng(1).choice([-1, 1], (CHAINS, len(labels))).astype(np.int8)
    states, _ = advance(states, 200)
    draws, seconds, start = [], 0.0, time.perf_counter()
    for _ in range(THEIR_DRAWS):
        states, info = advance(states, sweeps)
        draws.append(states)
        seconds += info["timing"]["sampling_ns"] * 1e-9
    overhead = (time.perf_counter() - start - seconds) / len(draws)
    return ess(bqm, np.stack(draws, axis=1)), seconds, overhead


def main():
    try:
        from dwave.samplers.sa import SimulatedAnnealingSampler
    except ImportError:
        SimulatedAnnealingSampler = None
        print("dwave-samplers is not installed, so only Sojourn runs.")
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    random = np.random.default_rng(1)
    print("| model | Sojourn's draws | its estimate | start-up, s | dwave-samplers | a call, s |")
    for name, bqm, beta, our_steps, their_sweeps in (
        ("±J torus, 10⁴ spins, β = 0.5", torus(100, random), 0.5, 3200, 4),
        ("SK, d = 100, β = 1", sk(100, random), 1, 160_000, 10),
        ("SK, d = 1,000, β = 1", sk(1000, random), 1, 9600, 10),
    ):
        drawn, own, seconds, start_up = ours(bqm, beta, our_steps)
        row = f"| {name} | {drawn / seconds:,.0f} | {own / seconds:,.0f} | {start_up:.1f} |"
        if SimulatedAnnealingSampler:
            drawn, seconds, overhead = theirs(bqm, beta, their_sweeps, SimulatedAnnealingSampler())
            row += f" {drawn / seconds:,.0f} | {overhead:.3f} |"
        print(row, flush=True)


if __name__ == "__main__":
    main()
