"""Hand a problem to the compiled solvers, with memory to work in, on all cores.

How runs are grouped, and which random numbers each gets, never depends on the number of cores.
"""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import lru_cache, partial

import numpy as np

from epilib import settings
from epilib.engine import compiling
from epilib.engine.endings import ENDINGS, STOPPED
from epilib.engine.inputs import Inputs
from epilib.engine.kernels import RUNS_SIDE_BY_SIDE
from epilib.engine.program import Program
from epilib.engine.tiles import tiled

Report = tuple[np.ndarray, np.ndarray, bool]  # what `lanes.REPORT` describes

_MOST_TRAVELLING = 0.1  # the share of a region that may travel in one window of a stochastic run
_BRIEF = 50_000  # cells times days: even if stiff, such a job is over before anyone loses patience
_NO_LINKS = np.empty((0, 2), np.int64), np.empty((0, 1))
_ONE_TILE = tiled(1, *_NO_LINKS)


def integrate(
    code: Program,
    given: Inputs,
    report: Report,
    step: float | None,
    max_step: float | None,
    rtol: float,
    atol: float | None,
) -> np.ndarray:
    """Solve the equations of every run, and say how each ended."""
    runs, (regions, ages) = math.prod(given.batch), given.grid
    width = ages if code.by_age else _lanes_for(runs)
    tiles = given.strata.tiles if given.strata else _ONE_TILE
    problem = given.problem(code.states, tiles.order)
    swapped = tiles.swapped if code.by_age else tiles.swapped.repeat(width, axis=1)
    travel = tiles.links, swapped, tiles.starts
    moving = len(tiles.links) > 0 and len(code.mobile) > 0
    kernels = (
        code.kernel("rates", width, mid_step=True, travel=moving),
        code.kernel("outputs", width, mid_step=True),
        code.kernel("phases", width, mid_step=True) if not step and code.phases else 0,
        code.travel_kernel(width) if moving else 0,
    )
    # Rounding may take a compartment this far below zero.
    slack = rtol * (float(problem[0].max()) or 1.0)
    if atol is None:  # a hundred-millionth of the largest compartment still has all its digits
        tolerances = rtol, slack * 1e-8, slack * 1e-4, slack
    else:
        tolerances = rtol, float(atol), math.inf, max(slack, 100 * atol)
    control = float(step or 0), float(max_step or math.inf), *tolerances
    floor = _floor(len(code.model.compartments), len(code.states), regions, width)
    solve = compiling.entry_point("integrator")

    def solve_some(groups: np.ndarray, lanes: np.ndarray, status: np.ndarray) -> None:
        each = regions * width
        work = (
            _aligned(11, each * len(code.states)),
            np.empty(each * len(code.coefficients)),
            np.empty(each * len(code.outputs)),
            np.empty((2, each * len(code.phases) if kernels[2] else 0)),
            floor,
            np.empty(8),
        )
        solve(kernels, problem, report, travel, control, work, groups, lanes, status)
        # From the place of a fault among the lanes to that among the states.
        if np.count_nonzero(status):
            place, ending = np.divmod(status, ENDINGS)
            state = (place - 1) // width % len(code.states)
            status[:] = ending + ENDINGS * np.where(place, 1 + state, 0)

    days = given.days.item(-1) - given.days.item(0) + 20 * len(given.edges)  # segments start afresh
    brief = len(given.coefficients) * days < _BRIEF * min(1, step or 1, max_step or 1)

    def cells(members: np.ndarray) -> np.ndarray:
        """[group, region, lane], for the runs [group, lane] or, by age, [group, 1]."""
        if not given.strata:
            return members[:, None]
        return (members[:, None] * regions + tiles.order[:, None]) * ages + np.arange(ages)

    if code.by_age:
        groups = cells(np.arange(runs)[:, None])
        return _in_threads(solve_some, groups, np.full(runs, ages), brief=brief)
    members, lanes = _side_by_side(runs, width)
    status = _in_threads(solve_some, cells(members), lanes, brief=brief).repeat(lanes)
    if runs > 1 and np.count_nonzero(status):  # again alone, or a bad run would fail its group
        [again], out = status.nonzero(), report[0]
        out.reshape(*out.shape[:3], runs, -1)[:, :, :, again] = 0
        alone = cells(again[:, None].repeat(width, axis=1))
        status[again] = _in_threads(solve_some, alone, np.ones_like(again))
    return status


def level_out(out: np.ndarray, directions: np.ndarray, rtol: float, atol: float | None) -> None:
    """What `levelling` describes, in place."""
    level = compiling.entry_point("levelling")
    level(out, directions, float(rtol), float(atol or 0), np.empty(out.shape[-1]))


def sample(
    code: Program,
    given: Inputs,
    report: Report,
    step: float | None,
    max_step: float | None,
    seed: int | None,
) -> np.ndarray:
    """Sample every replicate of every run, and say how each ended."""
    runs, (regions, ages), model = math.prod(given.batch), given.grid, code.model
    problem = given.problem(code.states, np.arange(regions))
    links, swapped = given.strata.exchanges if given.strata else _NO_LINKS
    longest = step or min(max_step or math.inf, _travel_window(given, links, swapped))
    kernel = partial(code.kernel, width=ages, mid_step=False)
    watch = kernel("phases") if code.drifts and not step and code.phases else 0
    kernels = kernel("events"), kernel("outputs"), watch
    caution = 0.1 if code.has_thresholds else 1.0  # a leap cannot stop at a threshold
    plan = kernels, code.moves, (bool(step), code.drifts, given.first_takes_rest), caution
    travel = links, swapped, code.mobile
    cells = np.arange(runs * regions * ages).reshape(runs, regions, ages)
    solve = compiling.entry_point("sampler")

    def sample_some(jobs: np.ndarray, streams: np.ndarray, status: np.ndarray) -> None:
        states = np.zeros((2, regions, len(code.states), ages))
        work = (
            states,
            np.empty((2, regions, len(code.events), ages)),
            np.empty((4, len(model.compartments), ages)),
            np.empty(regions * ages * len(code.coefficients)),
            np.empty(regions * ages * len(code.outputs)),
            np.empty((2, regions, ages * len(code.phases) if watch else 0)),
        )
        flat = states.ravel()
        solve(
            plan, problem, report, travel, float(longest), work, flat, cells, jobs, streams, status
        )

    jobs = len(report[0]) * runs
    streams = np.random.default_rng(seed).bit_generator.random_raw((jobs, 4))
    return _in_threads(sample_some, np.arange(jobs), streams)


def _travel_window(given: Inputs, links: np.ndarray, swapped: np.ndarray) -> float:
    """Days between two rounds of travel: one, or less where many travel."""
    if not (given.strata and len(links)):
        return math.inf
    people = given.strata.population.reshape(given.grid).sum(axis=1)
    trips = np.bincount(links.ravel(), swapped.sum(axis=1).repeat(2), len(people))
    return _MOST_TRAVELLING / max(_MOST_TRAVELLING, (trips / np.maximum(people, 1)).max())


def _lanes_for(runs: int) -> int:
    """One of a few widths, since each is compiled. A wide group spreads a step's fixed cost."""
    if runs > 8 * RUNS_SIDE_BY_SIDE:
        return 2 * RUNS_SIDE_BY_SIDE
    if runs > 8:
        return RUNS_SIDE_BY_SIDE
    return 8 if runs > 1 else 1


@lru_cache(8)
def _side_by_side(runs: int, width: int) -> tuple[np.ndarray, np.ndarray]:
    """The runs [group, lane], and how many lanes of each group count. The rest repeat a run."""
    firsts = np.arange(0, runs, width)
    members = np.minimum(firsts[:, None] + np.arange(width), runs - 1)
    return members, np.minimum(runs - firsts, width)


@lru_cache(8)
def _floor(compartments: int, states: int, regions: int, width: int) -> np.ndarray:
    """The least value of each state: zero for a compartment."""
    floor = np.full((regions, states, width), -np.inf)
    floor[:, :compartments] = 0
    return floor.ravel()


def _aligned(rows: int, columns: int) -> np.ndarray:
    """Memory that starts on a cache line, so that no vector straddles two."""
    memory = np.empty(rows * columns + 8)
    first = -memory.__array_interface__["data"][0] // 8 % 8
    return memory[first : first + rows * columns].reshape(rows, columns)


def _in_threads(solve: Callable[..., None], *jobs: np.ndarray, brief: bool = False) -> np.ndarray:
    """Call solve(*jobs, status) on parts of the jobs.

    Compiled code is deaf to Ctrl-C. So unless the work is `brief`, this thread only waits for it.
    """
    status = np.zeros(count := len(jobs[0]), np.int64)
    threads = min(settings.cores(), count // 2) if count > 3 else 1
    if brief and threads == 1:
        solve(*jobs, status)
        return status
    pieces = min(count, 4 * threads) if threads > 1 else 1
    parts = zip(*(np.array_split(array, pieces) for array in (*jobs, status)), strict=True)
    with ThreadPoolExecutor(threads) as pool:
        try:
            tasks = [pool.submit(solve, *part) for part in parts]
            while wait(tasks, timeout=0.1).not_done:  # Windows cannot interrupt an endless wait
                pass
        except BaseException:
            status[:] = STOPPED
            raise
    for task in tasks:
        task.result()
    return status
