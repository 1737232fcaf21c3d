"""An annealer with the keywords of dwave-samplers' SimulatedAnnealingSampler."""

import numbers
import secrets
import time
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import dimod
import numpy as np

from ._engine import SojournWarning
from ._minimize import minimize

_DEFAULT_SWEEPS = 1000
# Java anneals up to this many reads together.
_GROUP = 64
# Reads are fetched in ever larger parts until one takes this long.
_SECONDS_FOR_A_PART = 0.25
_ANNEALING = (
    *("beta_range", "num_sweeps", "num_sweeps_per_beta", "beta_schedule_type", "beta_schedule"),
    *("interrupt_function", "initial_states", "initial_states_generator", "randomize_order"),
    "proposal_acceptance_criteria",
)
# The keywords of minimize that are not among the annealer's parameters.
_SEARCHING = ("steps", "target", "start", "clamp", "evidence", "vartype", "progress")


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
    if sweeps > each and not np.isfinite(ends).all():
        raise ValueError("beta_range must be finite; a beta_schedule may list an infinite beta")
    spaced = np.geomspace if kind == "geometric" else np.linspace
    return (spaced(ends[0], ends[1], sweeps // each) if sweeps > each else [ends[1]]), sweeps


def _found_range(model: Any, bqm: Any, seed: int) -> list[float]:
    """The range that Sojourn would choose. Any serves a model whose variables are all forced."""
    found = minimize(model, vartype=bqm.vartype, seed=seed, reads=1, steps=1).json["beta_range"]
    return list(found or (0.1, 1.0))


def _parts(count: int, in_one: bool) -> Iterator[slice]:
    first, size = 0, count if in_one else _GROUP
    while first < count:
        began = time.perf_counter()
        yield slice(first, min(count, first + size))
        first += size
        size *= 2 if time.perf_counter() - began < _SECONDS_FOR_A_PART else 1


def _says_stop(function: Callable[[], bool]) -> bool:
    try:
        return bool(function())
    except Exception as problem:
        message = f"interrupt_function raised {problem!r}, which ended the reads."
        warnings.warn(message, SojournWarning, stacklevel=2)
        return True


def _reads(
    model: Any, starts: Any, uses_starts: bool, stop: Callable[[], bool] | None, **keywords: Any
) -> tuple[Any, Any]:
    """Returns the states and the range of beta. A read does not depend on which part holds it."""
    timed = keywords["seconds"] is not None
    states = []
    for part in _parts(len(starts), timed or stop is None):
        count = part.stop - part.start
        size = {"keep": count} if timed else {"reads": count, "first_read": part.start}
        found = minimize(model, start=starts[part] if uses_starts else None, **size | keywords)
        asked = range(len(found.states))
        last = None if stop is None else next((k for k in asked if _says_stop(stop)), None)
        states.append(found.states[: None if last is None else last + 1])
        if last is not None:
            break
    return np.concatenate(states), found.json["beta_range"]


class SojournAnnealer(dimod.Sampler, dimod.PolySampler, dimod.Initialized):  # type: ignore[misc]
    """Each read is an independent anneal.

    Unless a schedule is given, Sojourn finds one, and the lowest reads are improved by merging the
    others into them. `seconds` searches for that long instead, and returns the lowest distinct
    states.
    """

    @property
    def parameters(self) -> dict[str, list[str]]:
        return {name: [] for name in (*_ANNEALING, "num_reads", "seed", "seconds", "threads")}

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
        randomize_order: bool = False,
        proposal_acceptance_criteria: str = "Metropolis",
        **kwargs: Any,
    ) -> Any:
        """With no `num_reads`, there is one read for each initial state, or else one."""
        began = time.perf_counter_ns()
        options = self.remove_unknown_kwargs(**kwargs)
        if seed is not None and not isinstance(seed, numbers.Integral):
            raise TypeError("seed must be None or an integer")
        if interrupt_function is not None and not callable(interrupt_function):
            raise TypeError("interrupt_function must be callable")
        if proposal_acceptance_criteria.lower() not in ("metropolis", "gibbs"):
            raise ValueError("proposal_acceptance_criteria is 'Metropolis' or 'Gibbs'")
        seed = secrets.randbits(31) if seed is None else int(seed)
        model, frame = _framed(bqm)
        labels = list(frame.variables)
        given = self.parse_initial_states(
            frame,
            num_reads=num_reads,
            initial_states=initial_states,
            initial_states_generator=initial_states_generator,
            seed=seed,
        ).initial_states
        states = given.record.sample[:, [given.variables.index(label) for label in labels]]
        seconds = options.get("seconds")
        # Sojourn's own schedule is geometric, and does not hold a beta for several sweeps.
        spelled_out = beta_schedule_type == "linear" or num_sweeps_per_beta != 1
        if spelled_out and beta_range is None and beta_schedule is None and labels:
            beta_range = _found_range(model, frame, seed)
        betas, sweeps = _schedule(
            beta_schedule_type, beta_range, beta_schedule, num_sweeps, num_sweeps_per_beta
        )
        prepared = time.perf_counter_ns()
        if labels and sweeps:
            states, used = _reads(
                model,
                states,
                initial_states is not None,
                interrupt_function,
                vartype=frame.vartype,
                seed=seed,
                seconds=seconds,
                steps=sweeps if seconds is None else None,
                threads=options.get("threads"),
                gibbs=proposal_acceptance_criteria.lower() == "gibbs",
                random_order=bool(randomize_order),
                _schedule=betas,
            )
            if beta_range is None:
                beta_range = used if betas is None else [float(betas[0]), float(betas[-1])]
        sampled = time.perf_counter_ns()
        samples = (states.astype(np.int8), labels)
        info = {"beta_range": beta_range, "beta_schedule_type": beta_schedule_type}
        reads = dimod.SampleSet.from_samples(samples, frame.vartype, bqm.energies(samples), info)
        reads.info["timing"] = {
            "preprocessing_ns": prepared - began,
            "sampling_ns": sampled - prepared,
            "postprocessing_ns": time.perf_counter_ns() - sampled,
        }
        return reads

    def sample_poly(self, polynomial: Any, num_reads: int | None = None, **options: Any) -> Any:
        """With any keyword of an anneal, such as `num_sweeps`, it reads as `sample` does.

        Otherwise it gives the lowest distinct states, and takes the keywords of `minimize`.
        """
        if options.keys() & set(_ANNEALING) or not polynomial.variables:
            return self.sample(polynomial, num_reads=num_reads, **options)
        searching = {name: options.pop(name) for name in _SEARCHING if name in options}
        options = self.remove_unknown_kwargs(**options) | searching
        found = minimize(polynomial, keep=1 if num_reads is None else num_reads, **options)
        samples = (found.states.astype(np.int8), found.labels)
        return dimod.SampleSet.from_samples(samples, polynomial.vartype, found.energies)


def _framed(model: Any) -> tuple[Any, Any]:
    """Returns what to minimise, and a quadratic model with its variables in the same order."""
    if isinstance(model, dimod.BinaryQuadraticModel):
        return model, model
    if not isinstance(model, dimod.BinaryPolynomial):
        raise ValueError(
            "the annealer takes a BinaryQuadraticModel or a BinaryPolynomial, but this is a "
            + type(model).__name__
        )
    zeros = dict.fromkeys(sorted(model.variables, key=repr), 0.0)
    terms = {frozenset([label]): 0.0 for label in zeros} | dict(model.items())
    return terms, dimod.BinaryQuadraticModel(zeros, {}, 0.0, model.vartype)
