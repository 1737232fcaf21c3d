"""An annealer with the keywords of dwave-samplers' SimulatedAnnealingSampler."""

import numbers
import secrets
import time
from collections.abc import Callable
from typing import Any

import dimod
import numpy as np

from ._minimize import minimize

_DEFAULT_SWEEPS = 1000


def _schedule(kind: str, ends: Any, listed: Any, sweeps: int | None, each: int) -> tuple[Any, int]:
    """Returns the values of beta, or None to let Sojourn find them, and the number of sweeps."""
    if not isinstance(each, numbers.Integral) or each < 1:
        raise ValueError("num_sweeps_per_beta must be a positive integer")
    if kind not in ("geometric", "linear", "custom"):
        raise ValueError(f"beta_schedule_type is geometric, linear or custom, not {kind!r}")
    if (kind == "custom") != (listed is not None):
        raise ValueError("beta_schedule goes with beta_schedule_type='custom', which needs it")
    if listed is not None:
        betas = np.asarray(listed, dtype=float)
        if sweeps not in (None, len(betas) * each):
            raise ValueError("num_sweeps must be None, or agree with beta_schedule")
        if ends is not None and tuple(ends) != (betas[0], betas[-1]):
            raise ValueError("beta_range must be None, or agree with beta_schedule")
        return betas, len(betas) * each
    sweeps = _DEFAULT_SWEEPS if sweeps is None else sweeps
    if sweeps < 0 or sweeps % each:
        raise ValueError("num_sweeps must be a multiple of num_sweeps_per_beta, and not negative")
    if ends is None:
        return None, sweeps
    if len(ends) != 2 or min(ends) < 0 or (kind == "geometric" and min(ends) == 0):
        raise ValueError("beta_range must be two positive numbers, the last of them the coldest")
    spaced = np.geomspace if kind == "geometric" else np.linspace
    return (spaced(ends[0], ends[1], sweeps // each) if sweeps > each else [ends[1]]), sweeps


class SojournAnnealer(dimod.Sampler, dimod.Initialized):  # type: ignore[misc]
    """Each read is an independent anneal.

    Unless a schedule is given, Sojourn finds one, and the lowest read is improved by merging the
    others into it. `seconds` searches for that long instead, and returns the lowest distinct
    states. Every anneal uses Metropolis's rule in a fixed order, whatever
    `randomize_order` and `proposal_acceptance_criteria` say.
    """

    @property
    def parameters(self) -> dict[str, list[str]]:
        names = (
            *("beta_range", "num_reads", "num_sweeps", "num_sweeps_per_beta", "beta_schedule_type"),
            *("seed", "interrupt_function", "beta_schedule", "initial_states", "randomize_order"),
            *("initial_states_generator", "proposal_acceptance_criteria", "seconds", "threads"),
        )
        return {name: [] for name in names}

    @property
    def properties(self) -> dict[str, Any]:
        return {"beta_schedule_options": ("linear", "geometric", "custom")}

    def sample(
        self,
        bqm: Any,
        beta_range: Any = None,
        num_reads: int | None = None,
        num_sweeps: int | None = None,
        num_sweeps_per_beta: int = 1,
        beta_schedule_type: str = "geometric",
        seed: int | None = None,
        interrupt_function: Callable[[], bool] | None = None,
        beta_schedule: Any = None,
        initial_states: Any = None,
        initial_states_generator: str = "random",
        **options: Any,
    ) -> Any:
        """With no `num_reads`, there is one read for each initial state, or else one."""
        began = time.perf_counter_ns()
        options = self.remove_unknown_kwargs(**options)
        if seed is not None and not isinstance(seed, numbers.Integral):
            raise TypeError("seed must be None or an integer")
        if interrupt_function is not None and not callable(interrupt_function):
            raise TypeError("interrupt_function must be callable")
        seed = secrets.randbits(31) if seed is None else int(seed)
        parsed = self.parse_initial_states(
            bqm,
            num_reads=num_reads,
            initial_states=initial_states,
            initial_states_generator=initial_states_generator,
            seed=seed,
        )
        labels = list(bqm.variables)
        given = parsed.initial_states
        states = given.record.sample[:, [given.variables.index(label) for label in labels]]
        betas, sweeps = _schedule(
            beta_schedule_type, beta_range, beta_schedule, num_sweeps, num_sweeps_per_beta
        )
        info = {"beta_range": beta_range, "beta_schedule_type": beta_schedule_type}
        prepared = time.perf_counter_ns()
        if labels and sweeps:
            keywords = {"threads": options.get("threads"), "_schedule": betas}
            if options.get("seconds") is None:
                keywords["steps"] = sweeps
            else:
                keywords |= {"seconds": options["seconds"], "keep": len(states)}
            # The function is asked between batches, since the reads of one batch run together.
            size = len(states) if interrupt_function is None or "keep" in keywords else 64
            batches = []
            for first in range(0, len(states), size):
                starts = states[first : first + size]
                found = minimize(
                    bqm,
                    seed=seed + first,
                    start=None if initial_states is None else starts,
                    reads=None if "keep" in keywords else len(starts),
                    **keywords,
                )
                batches.append(found.states)
                if interrupt_function is not None and interrupt_function():
                    break
            states = np.concatenate(batches)
            info["beta_range"] = found.json["beta_range"] if beta_range is None else beta_range
        sampled = time.perf_counter_ns()
        reads = dimod.SampleSet.from_samples_bqm((states.astype(np.int8), labels), bqm, info=info)
        reads.info["timing"] = {
            "preprocessing_ns": prepared - began,
            "sampling_ns": sampled - prepared,
            "postprocessing_ns": time.perf_counter_ns() - sampled,
        }
        return reads

    def sample_poly(self, polynomial: Any, num_reads: int = 1, **options: Any) -> Any:
        """The lowest distinct states of a BinaryPolynomial, with the keywords of `minimize`."""
        found = minimize(polynomial, keep=num_reads, **options)
        samples = (found.states.astype(np.int8), found.labels)
        return dimod.SampleSet.from_samples(samples, polynomial.vartype, found.energies)
