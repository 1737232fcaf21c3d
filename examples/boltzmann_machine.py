"""Trains a small Boltzmann machine with a thousand calls of the dimod sampler.

Each step compares the data's products of spins with the model's, and moves the couplings to close
the gap. It needs dimod, and takes some seconds.
"""

import dimod
import numpy as np

from sojourn.dimod import SojournSampler

SPINS, STEPS, READS = 12, 1000, 100


def products(couplings, reads, seed):
    model = dimod.BQM(couplings, "SPIN")
    drawn = SojournSampler().sample(model, num_reads=reads, seed=seed)
    spins = drawn.record.sample[:, [drawn.variables.index(v) for v in range(SPINS)]].astype(float)
    return np.triu(spins.T @ spins / reads, 1)


truth = np.triu(np.random.default_rng(1).normal(0, 0.25, (SPINS, SPINS)), 1)
data = products(truth, 50_000, 0)
learnt = np.zeros((SPINS, SPINS))
for step in range(1, STEPS + 1):
    # A larger coupling raises the energy of agreement, and so lowers the product.
    learnt += 10 / (100 + step) * (products(learnt, READS, step) - data)
print(f"The largest error in a coupling is {np.abs(learnt - truth).max():.3f}.")
