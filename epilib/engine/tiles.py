"""Cut linked regions into tiles, so that a large run works within the processor's cache.

A step of the solver has six stages, and each reads all the regions. Thousands of regions do not
fit in the cache, so every stage would fetch them from main memory again. But if links join only
neighbouring tiles, a tile can go on to its next stage as soon as the tile after it has finished
this one. The solver sweeps through the tiles once for each step, with each stage one tile behind,
and the new state and its error one tile behind the last.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

_SMALLEST = 32  # regions: enough to spread the cost of a call


@dataclass(frozen=True)
class Tiles:
    order: np.ndarray  # the regions, in the order in which the solver holds them
    links: np.ndarray  # [link, 2], as places in that order, and sorted by the later of the two
    swapped: np.ndarray  # [link, band]
    starts: np.ndarray  # [tile + 1, 2]: each tile's first region and first link, and then the ends


def tiled(regions: int, links: np.ndarray, swapped: np.ndarray) -> Tiles:
    if not len(links):
        return Tiles(np.arange(regions), links, swapped, np.array([[0, 0], [regions, 0]]))
    graph = sparse.csr_array((np.ones(len(links)), tuple(links.T)), (regions, regions))
    order = reverse_cuthill_mckee(graph).astype(np.int64)  # keeps linked regions close together
    placed = np.sort(np.argsort(order)[links], axis=1)
    by_later = np.argsort(placed[:, 1], kind="stable")
    earlier, later = placed[by_later].T

    firsts = [0]
    while firsts[-1] < regions:  # each tile takes in all that the ones before it are linked to
        reach = later[earlier < firsts[-1]].max(initial=0) + 1
        firsts.append(min(regions, max(reach, firsts[-1] + _SMALLEST)))
    starts = np.column_stack([firsts, later.searchsorted(firsts)])
    return Tiles(order, placed[by_later], swapped[by_later], starts)
