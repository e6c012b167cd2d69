"""Instances of the kinds that defeat plain local search."""

import numpy as np


def named(flow, distance):
    facilities = [{"name": f"m{i}"} for i in range(len(flow))]
    return {"model": "qap", "facilities": facilities, "flow": flow, "distance": distance}


def mirrored(matrix):
    upper = np.triu(matrix, 1)
    return upper + upper.T


def shuffled(matrix, rng):
    order = rng.permutation(len(matrix))
    return matrix[np.ix_(order, order)], order


def network(rows, columns, rng):
    """Flow joins the neighbours of a grid, and only neighbours are 1 apart, so its sum is least."""
    y, x = np.divmod(np.arange(rows * columns), columns)
    neighbours = abs(x[:, None] - x) + abs(y[:, None] - y) == 1
    flow = mirrored(rng.integers(1, 11, neighbours.shape) * neighbours)
    distance = mirrored(np.where(neighbours, 1, rng.integers(2, 11, neighbours.shape)))
    return named(flow, shuffled(distance, rng)[0]), flow.sum()


def nested(groups, blocks, size, rng, across):
    """A matrix of groups of blocks in two halves, and each row's block.

    Within a block the entries are low and varied. The others are high either `across` the halves or
    within them, and depend only on the two blocks, or on the two groups.
    """
    block, member = np.divmod(np.arange(groups * blocks * size), size)
    group, half = block // blocks, 2 * member < size + block % 2 - 1 / 2
    shape, high = (len(block),) * 2, (half[:, None] != half) == across
    stray = rng.integers(1, 3, shape) * (rng.random(shape) < 0.03)
    by_group = mirrored(rng.integers(23, 36, shape))[np.ix_(group, group)]
    by_block = mirrored(rng.integers(11, 26, shape))[np.ix_(block, block)]
    matrix = np.where(high, np.where(group[:, None] == group, by_block, by_group), stray)
    matrix = np.where(block[:, None] == block, rng.integers(1, 11, shape), matrix)
    matrix, order = shuffled(mirrored(matrix), rng)
    return matrix, block[order]


def in_blocks(seed):
    rng = np.random.default_rng(seed)
    return named(*(nested(3, 3, 5, rng, across)[0] for across in (True, False)))
