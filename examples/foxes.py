"""How many foxes live in each of four woods? The counts are made up."""

import numpy as np
from scipy.special import gammaln

import sojourn

seen = np.array([[3, 5, 4], [0, 1, 0], [7, 6, 9], [2, 2, 4]])  # three visits to each wood


def log_p(foxes):
    prior = foxes * np.log(8) - gammaln(foxes + 1)  # Poisson, with a mean of 8
    missed = foxes[:, None] - seen
    ways = gammaln(foxes + 1)[:, None] - gammaln(missed + 1)
    # Each fox is seen with the same unknown chance, whose flat prior is integrated out.
    chance = gammaln(missed.sum() + 1) - gammaln(3 * foxes.sum() + 2)
    return prior.sum() + ways.sum() + chance


model = sojourn.Model(log_p, shape=4, low=seen.max(1), high=None)
result = sojourn.sample(model, average={"total": np.sum, "over 25": lambda y: y.sum() > 25})
print(result.mean.round(1))
for name, average in result.averages.items():
    print(f"{name}: {average.mean:.3f} +- {average.mcse:.3f}")
