"""Sojourn as a dimod sampler."""

import math
import secrets
from typing import Any

import dimod
import numpy as np

from ._engine import warn_of
from ._sample import sample

_OPTIONS = (
    *("sampler", "walkers", "temper", "rungs", "memory", "kernel", "chains", "threads"),
    *("steps", "burn_in", "seconds", "min_ess", "progress"),
)
_INFO = ("warnings", "notes", "exact", "log_z", "log_z_mcse", "ess_min", "rhat_max")


class SojournSampler(dimod.Sampler):  # type: ignore[misc]
    """Draws from exp(-beta * E). The verdict and log Z are in the sample set's `info`."""

    @property
    def parameters(self) -> dict[str, list[str]]:
        names = ("beta", "beta_range", "num_reads", "seed", "log_z", *_OPTIONS)
        return {name: [] for name in names}

    @property
    def properties(self) -> dict[str, Any]:
        return {}

    def sample(
        self,
        bqm: Any,
        *,
        beta: float | None = None,
        beta_range: tuple[float, float] | None = None,
        num_reads: int = 1,
        seed: int | None = None,
        log_z: bool | None = None,
        **options: Any,
    ) -> Any:
        """Takes `beta` (1 by default) or, as an annealer's script gives it, a range's cold end.

        Without a seed each call differs, as dimod's samplers do. Log Z comes by default, unless a
        sampler, its walkers or its ladder are chosen; `log_z=False` is quicker on large models.
        """
        options = self.remove_unknown_kwargs(**options)
        if num_reads < 1:
            raise ValueError("num_reads must be at least 1")
        if beta is None:
            beta = 1.0 if beta_range is None else beta_range[1]
        if not bqm.num_variables:
            info = {"warnings": [], "notes": [], "exact": True, "log_z": -beta * bqm.offset}
            empty = np.empty((num_reads, 0), dtype=np.int8)
            return dimod.SampleSet.from_samples_bqm((empty, []), bqm, info=info)
        if log_z is None:
            log_z = not {"sampler", "walkers", "temper"} & options.keys()
        # A run may be discarded below, so only the last one warns.
        options |= {"beta": beta, "log_z": log_z, "_warn": False}
        seed = secrets.randbits(62) if seed is None else seed
        each = math.ceil(num_reads / options.get("chains", 4))
        result = sample(bqm, seed=seed, draw_count=each + each // 20 + 1, **options)
        draws = _flat(result.draws)
        while len(draws) < num_reads:
            # A step gives at most one draw, so the run must be longer.
            steps = math.ceil(1.1 * result.json["steps"] * num_reads / max(1, len(draws)))
            options |= {"steps": steps, "seconds": None, "min_ess": None}
            result = sample(bqm, seed=seed, draw_count=each + each // 20 + 1, **options)
            draws = _flat(result.draws)
        warn_of(result.warnings)
        kept = draws[np.arange(num_reads) * len(draws) // num_reads].astype(np.int8)
        info = {key: result.json[key] for key in _INFO} | {"beta": beta, "seed": seed}
        info["best"] = dict(zip(result.labels, result.best_state.tolist(), strict=True))
        return dimod.SampleSet.from_samples_bqm((kept, result.labels), bqm, info=info)


def _flat(draws: Any) -> Any:
    return draws.reshape(-1, draws.shape[-1])
