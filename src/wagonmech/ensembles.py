"""Run one model on many random inputs, on any executor, with one result for one seed."""

import traceback
from collections import deque
from collections.abc import Callable
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from typing import Any

import loky
import numpy as np
from tqdm import tqdm

_MOST_IN_A_BATCH = 256
_BATCHES_IN_FLIGHT = 512


@dataclass(frozen=True)
class Failure:
    """A sample whose model raised an error."""

    sample: int
    """Its number, from 0."""
    inputs: Any
    """What ``draw`` gave it."""
    error: str
    """The error's type and message."""


@dataclass(frozen=True)
class Ensemble:
    """What an ensemble gave, in the order of its samples."""

    inputs: list[Any]
    """The inputs of each sample that succeeded."""
    results: list[Any]
    """The model's result for each of those."""
    failures: list[Failure]
    """The samples that did not."""


def ensemble(
    model: Callable[[Any], Any],
    draw: Callable[[np.random.Generator], Any],
    samples: int,
    *,
    seed: int,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> Ensemble:
    """Compute ``model(draw(generator))`` for many independent samples.

    Each sample has its own generator, made from the seed and the sample's number. So the result
    does not depend on the workers, and a longer study starts with the samples of a shorter one.

    Args:
        model: Takes one sample's inputs and returns its result. Only what it returns is kept.
        draw: Takes a NumPy generator and returns one sample's inputs. It is called in this
            process, once for each sample, in order.
        samples: How many to run.
        seed: Fixes every draw.
        executor: Any ``concurrent.futures.Executor``, which is left open. By default, one
            new process for each core. These run functions defined in a notebook as they are now,
            and import modules as they are now saved, from the present folder. They do not see an
            assignment made to another module's variable; a ``ThreadPoolExecutor`` does.
        progress: Whether to show a progress bar. By default, only on a terminal.

    Returns:
        The results, and a ``Failure`` for each sample whose model raised an exception. An error in
        ``draw``, or a worker that dies outright, ends the whole study instead.

    Example:
        >>> from wagonmech import ensemble
        >>> study = ensemble(abs, lambda rng: -rng.random(), 100, seed=1)
        >>> len(study.results), study.failures, min(study.results) >= 0
        (100, [], True)
    """
    if isinstance(samples, bool) or not isinstance(samples, int | np.integer) or samples < 1:
        raise ValueError(f"samples must be a whole number, 1 or more, not {samples!r}")
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or seed < 0:
        raise ValueError(f"seed must be a whole number, 0 or more, not {seed!r}")
    # Workers kept from an earlier study would still run the code of that time.
    pool: Any = executor or loky.ProcessPoolExecutor(min(loky.cpu_count(), samples))
    # Many small batches keep every worker busy to the end.
    size = max(1, min(_MOST_IN_A_BATCH, samples // 64))
    inputs: list[Any] = []
    outcomes: list[Any] = []
    running: deque[Future[list[Any]]] = deque()
    try:
        with tqdm(total=samples, disable=None if progress is None else not progress) as bar:
            while len(outcomes) < samples:
                while (start := len(inputs)) < samples and len(running) < _BATCHES_IN_FLIGHT:
                    numbers = range(start, min(start + size, samples))
                    inputs += [draw(np.random.default_rng([seed, each])) for each in numbers]
                    running.append(pool.submit(_run_batch, model, inputs[start:], start))
                outcomes += running[0].result()
                running.popleft()
                bar.update(len(outcomes) - bar.n)
    finally:
        if executor is None:
            pool.shutdown(kill_workers=bool(running))
        else:
            for future in running:
                future.cancel()
    failed = [isinstance(outcome, Failure) for outcome in outcomes]
    return Ensemble(
        inputs=[each for each, bad in zip(inputs, failed, strict=True) if not bad],
        results=[each for each, bad in zip(outcomes, failed, strict=True) if not bad],
        failures=[each for each, bad in zip(outcomes, failed, strict=True) if bad],
    )


def _run_batch(model: Callable[[Any], Any], batch: list[Any], start: int) -> list[Any]:
    outcomes = []
    for number, inputs in enumerate(batch, start):
        try:
            outcomes.append(model(inputs))
        except Exception as error:
            message = "".join(traceback.format_exception_only(error)).strip()
            outcomes.append(Failure(number, inputs, message))
    return outcomes
