"""Sojourn as dimod samplers: one that draws at a temperature, and one that anneals."""

import math
import secrets
from typing import Any

import dimod
import numpy as np

from ._annealer import SojournAnnealer
from ._engine import warn_of
from ._sample import Result, sample

__all__ = ["SojournAnnealer", "SojournSampler"]

_OPTIONS = (
    *("sampler", "walkers", "temper", "rungs", "memory", "kernel", "chains", "threads"),
    *("steps", "burn_in", "seconds", "min_ess", "progress"),
)
_INFO = ("warnings", "notes", "exact", "log_z", "log_z_mcse", "ess_min", "rhat_max")


class _SampleSet(dimod.SampleSet):  # type: ignore[misc]
    def to_serializable(self, *arguments: Any, **keywords: Any) -> Any:
        """dimod cannot serialise a tuple as a key, so the best state is keyed by labels' text."""
        info = dict(self.info)
        if isinstance(info.get("best"), dict):
            info["best"] = {
                label if isinstance(label, str | int) else repr(label): value
                for label, value in info["best"].items()
            }
        plain = dimod.SampleSet(self.record, self.variables, info, self.vartype)
        return plain.to_serializable(*arguments, **keywords)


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
        num_reads: int | None = None,
        seed: int | None = None,
        log_z: bool | None = None,
        **options: Any,
    ) -> Any:
        """Takes `beta` (1 by default) or, as an annealer's script gives it, a range's cold end.

        Without a seed each call differs, as dimod's samplers do. Log Z comes by default, unless a
        sampler, its walkers or its ladder are chosen; `log_z=False` is quicker on large models.
        """
        options = self.remove_unknown_kwargs(**options)
        num_reads = 1 if num_reads is None else num_reads
        if num_reads < 1:
            raise ValueError("num_reads must be at least 1")
        if beta is None:
            beta = 1.0 if beta_range is None else beta_range[1]
        seed = secrets.randbits(62) if seed is None else int(seed)
        if not bqm.num_variables:
            figures: tuple[Any, ...] = ([], [], True, -beta * bqm.offset, 0.0, num_reads, None)
            info = dict(zip(_INFO, figures, strict=True))
            info |= {"beta": beta, "seed": seed, "best": {}}
            empty = np.empty((num_reads, 0), dtype=np.int8)
            return _SampleSet.from_samples_bqm((empty, []), bqm, info=info)
        if log_z is None:
            log_z = not {"sampler", "walkers", "temper"} & options.keys()
        # A run may be discarded below, so only the last one warns.
        options |= {"beta": beta, "log_z": log_z, "_warn": False}
        if any(options.get(limit) is not None for limit in ("steps", "seconds", "min_ess")):
            result = _within_limits(bqm, num_reads, options | {"seed": seed})
        else:
            result = sample(bqm, seed=seed, reads=num_reads, **options)
        draws = _flat(result.draws)
        warn_of(result.warnings)
        kept = draws[np.arange(num_reads) * len(draws) // num_reads].astype(np.int8)
        info = {key: result.json[key] for key in _INFO} | {"beta": beta, "seed": seed}
        info["best"] = dict(zip(result.labels, result.best_state.tolist(), strict=True))
        return _SampleSet.from_samples_bqm((kept, result.labels), bqm, info=info)


def _flat(draws: Any) -> Any:
    return draws.reshape(-1, draws.shape[-1])


def _within_limits(bqm: Any, num_reads: int, options: dict[str, Any]) -> Result:
    """A run of the length that the user chose, or a longer one if that has too few draws."""
    each = math.ceil(num_reads / options.get("chains", 4))
    while True:
        result = sample(bqm, draw_count=each + each // 20 + 1, **options)
        drawn = len(_flat(result.draws))
        if drawn >= num_reads:
            return result
        # A step gives at most one draw.
        steps = math.ceil(1.1 * result.json["steps"] * num_reads / max(1, drawn))
        options = options | {"steps": steps, "seconds": None, "min_ess": None}
