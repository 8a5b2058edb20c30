"""Betweenness of a 0/1 network in which most nodes are within two edges of each other, as the outside nodes make them.

The trip between two nodes that are two edges apart is shared evenly by the nodes between them, which one AND of two
rows of bits finds. Deleting a node changes only the pairs that it ends or lies between, so those scores are updated
and never summed again. They are kept as integers, from which taking a share away leaves no rounding error.
The few pairs that are further apart are counted afresh each time, by Brandes's algorithm from the second step on.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pyanalytics.centrality.network import Adjacency, Network
from pyanalytics.numerics.arrays import Floats, Indices, Mask
from pyanalytics.numerics.bits import count_ones, trailing_zeros
from pyanalytics.numerics.compiled import compiled

# A set of nodes as one bit each, or a row of them for every node.
Bits: TypeAlias = NDArray[np.uint64]
# A score is two integers: so many of 1 / UNIT, and so many of 1 / UNIT squared.
UNIT = 2.0**32
# With more than this share of all pairs further apart, a search from every node is quicker.
MOST_FAR = 0.125
# With at least this share of all possible edges, a pair has so many ways that `_Counts` save time.
DENSE = 0.15
# The lowest bit of each byte of a word, and the most that a byte holds.
ONES, MOST_COUNTED = np.uint64(0x0101010101010101), 255


class _Pairs(NamedTuple):
    """For each node: where its edges go and come from, the nodes two edges away, and those that may be further."""

    leaving: Bits
    arriving: Bits
    second: Bits
    far: Bits


class _Counts(NamedTuple):
    """Pairs with equally many ways change their nodes' scores by the same amount, so they are counted first.

    For each number of ways, `pairs` says how many were counted, and `by_node` how many of them each node lies between.
    That takes a byte for each node, eight to a word, so that one addition counts for eight nodes.
    In a sparse network both have no rows, and each pair changes the scores by itself.
    """

    pairs: Indices
    by_node: Bits


class TwoStepBetweenness:
    """Betweenness of a 0/1 network that may lose nodes between calls. It keeps up to twelve bits for each pair."""

    def __init__(self, network: Network) -> None:
        self._pairs = _Pairs(*np.zeros((4, network.nodes, (network.nodes + 63) // 64), dtype=np.uint64))
        rows = network.nodes if len(network.weight) >= DENSE * network.nodes**2 else 0
        self._counts = _Counts(np.zeros(rows, np.int64), np.zeros((rows, self._pairs.far.shape[1], 8), np.uint64))
        self._far_pairs = _fill(self._pairs, network.leaving)
        self._is_symmetric = np.array_equal(self._pairs.leaving, self._pairs.arriving)
        self._has_edge = network.has_edge
        self._near: Indices | None = None

    @property
    def is_quick(self) -> bool:
        return self._far_pairs <= MOST_FAR * len(self._has_edge) ** 2

    def __call__(self, network: Network) -> Floats:
        if self._near is None:
            self._near = _near_scores(self._pairs, self._counts, self._is_symmetric)
        _delete(self._pairs, self._counts, self._is_symmetric, self._near, self._has_edge > network.has_edge)
        self._has_edge = network.has_edge
        scores = (self._near[:, 0] + self._near[:, 1] / UNIT) / UNIT
        self._far_pairs = _add_far_scores(self._pairs, scores)
        return scores


@compiled
def _put(bits: Bits, row: int, node: int, is_in: bool) -> None:
    bit = np.uint64(1) << np.uint64(node & 63)
    bits[row, node >> 6] = bits[row, node >> 6] | bit if is_in else bits[row, node >> 6] & ~bit


@compiled
def _in_both(one: Bits, row: int, other: Bits, other_row: int, found: Indices) -> int:
    """List in `found` the nodes that are in a row of `one` and in a row of `other`, and return how many."""
    count = 0
    for word in range(one.shape[1]):
        both = one[row, word] & other[other_row, word]
        while both:
            found[np.uint64(count)] = 64 * word + np.int64(trailing_zeros(both))
            both &= both - np.uint64(1)
            count += 1
    return count


@compiled
def _fill(pairs: _Pairs, edges: Adjacency) -> int:
    """Fill empty `pairs` from a network's edges, and return the number of far pairs."""
    (leaving, arriving, second, far), (first, destination, _) = pairs, edges
    nodes, words = leaving.shape
    targets, found, far_pairs = np.zeros((1, words), dtype=np.uint64), np.empty(nodes, dtype=np.int64), 0
    for node in range(nodes):
        for edge in range(first[node], first[node + 1]):
            head = destination[edge]
            if head != node:
                _put(leaving, node, head, True)
                _put(arriving, head, node, True)
                _put(targets, 0, head, True)
    for node in range(nodes):
        steps = _in_both(leaving, node, leaving, node, found)
        for index in range(steps):
            for word in range(words):
                second[node, word] |= leaving[found[index], word] & ~leaving[node, word]
        _put(second, node, node, False)
        for word in range(words if steps else 0):
            far[node, word] = targets[0, word] & ~(leaving[node, word] | second[node, word])
        _put(far, node, node, False)
        far_pairs += _in_both(far, node, far, node, found)
    return far_pairs


@compiled
def _share(ways: int) -> tuple[int, int]:
    """Return 1 / `ways` as the two integers of a score. With no way there is no trip to share."""
    units = UNIT / ways if ways else 0.0
    return int(units), int((units - int(units)) * UNIT)


@compiled
def _reshare(near: Indices, between: Indices, count: int, ways_before: int, ways: int, trips: int) -> None:
    """Change the shares that `count` nodes have in a pair's `trips`, whose number of ways has changed."""
    (coarse_before, fine_before), (coarse, fine) = _share(ways_before), _share(ways)
    coarse, fine = trips * (coarse - coarse_before), trips * (fine - fine_before)
    for index in range(count):
        near[np.uint64(between[index]), 0] += coarse
        near[np.uint64(between[index]), 1] += fine


@compiled
def _count_between(counts: _Counts, pairs: _Pairs, source: int, target: int) -> int:
    """Count one pair for each node that lies between its ends, and return the number of those nodes."""
    leaving, arriving, ways = pairs.leaving, pairs.arriving, np.int64(0)
    for word in range(leaving.shape[1]):
        ways += np.int64(count_ones(leaving[source, word] & arriving[target, word]))
    keep = np.uint64(counts.pairs[ways] > 0)
    for word in range(leaving.shape[1]):
        between = leaving[source, word] & arriving[target, word]
        for bit in range(8):
            counts.by_node[ways, word, bit] = keep * counts.by_node[ways, word, bit] + (
                between >> np.uint64(bit) & ONES
            )
    counts.pairs[ways] += 1
    return int(ways)


@compiled
def _apply_counts(near: Indices, counts: _Counts, ways: int, ways_before: int, trips: int) -> None:
    """Change the scores for the pairs that were counted with so many `ways`, and forget those pairs."""
    if not counts.pairs[ways]:
        return
    (coarse_before, fine_before), (coarse, fine) = _share(ways_before), _share(ways)
    coarse, fine = trips * (coarse - coarse_before), trips * (fine - fine_before)
    for node in range(len(near)):
        count = np.int64(counts.by_node[ways, node >> 6, node & 7] >> np.uint64(node & 56) & np.uint64(255))
        near[node, 0] += count * coarse
        near[node, 1] += count * fine
    counts.pairs[ways] = 0


@compiled
def _near_scores(pairs: _Pairs, counts: _Counts, is_symmetric: bool) -> Indices:
    """Sum each node's shares of the pairs two edges apart. Where all edges run both ways, one trip stands for two."""
    second, trips = pairs.second, 1 + is_symmetric
    nodes = len(second)
    near = np.zeros((nodes, 2), dtype=np.int64)
    targets, between = np.empty(nodes, dtype=np.int64), np.empty(nodes, dtype=np.int64)
    for source in range(nodes):
        for index in range(_in_both(second, source, second, source, targets)):
            if targets[index] > source or not is_symmetric:
                if len(counts.pairs):
                    ways = _count_between(counts, pairs, source, targets[index])
                    if counts.pairs[ways] == MOST_COUNTED:
                        _apply_counts(near, counts, ways, 0, trips)
                else:
                    ways = _in_both(pairs.leaving, source, pairs.arriving, targets[index], between)
                    _reshare(near, between, ways, 0, ways, trips)
    for ways in range(len(counts.pairs)):
        _apply_counts(near, counts, ways, 0, trips)
    return near


@compiled
def _delete(pairs: _Pairs, counts: _Counts, is_symmetric: bool, near: Indices, is_deleted: Mask) -> None:
    leaving, arriving, second, far = pairs
    nodes, trips = len(leaving), 1 + is_symmetric
    sources, targets, between = np.empty(nodes, np.int64), np.empty(nodes, np.int64), np.empty(nodes, np.int64)
    for node in range(nodes):
        if not is_deleted[node]:
            continue
        for other in range(nodes):
            for source, target in ((node, other), (other, node)):
                if second[source, target >> 6] >> np.uint64(target & 63) & np.uint64(1):
                    ways = _in_both(leaving, source, arriving, target, between)
                    _reshare(near, between, ways, ways, 0, 1)
                _put(second, source, target, False)
                _put(far, source, target, False)
        for other in range(nodes):
            _put(leaving, other, node, False)
            _put(arriving, other, node, False)
        for place in range(_in_both(arriving, node, arriving, node, sources)):
            source = sources[place]
            for index in range(_in_both(second, source, leaving, node, targets)):
                target = targets[index]
                if target > source or not is_symmetric:
                    if len(counts.pairs):
                        ways = _count_between(counts, pairs, source, target)
                        if counts.pairs[ways] == MOST_COUNTED:
                            _apply_counts(near, counts, ways, ways + 1, trips)
                    else:
                        ways = _in_both(leaving, source, arriving, target, between)
                        _reshare(near, between, ways, ways + 1, ways, trips)
                    if not ways:
                        _lose_second(pairs, source, target)
                        if is_symmetric:
                            _lose_second(pairs, target, source)
        for ways in range(len(counts.pairs)):
            _apply_counts(near, counts, ways, ways + 1, trips)
        near[node, 0] = near[node, 1] = 0
        for word in range(leaving.shape[1]):
            leaving[node, word] = arriving[node, word] = 0


@compiled
def _lose_second(pairs: _Pairs, source: int, target: int) -> None:
    _put(pairs.second, source, target, False)
    _put(pairs.far, source, target, True)


@compiled
def _trips_from(leaving: Bits, far: Bits) -> Indices:
    """Count the trips that each node sends to a far one. Of nodes with the same edges and far nodes, one sends all."""
    nodes, words = leaving.shape
    trips, latest = np.zeros(nodes, dtype=np.int64), np.zeros(nodes, dtype=np.int64)
    for node in range(nodes):
        mark = any_far = np.uint64(0)
        for word in range(words):
            mark = mark * np.uint64(1_000_003) + leaving[node, word]
            any_far |= far[node, word]
        if any_far:
            slot = mark % np.uint64(nodes)
            other, is_same = latest[slot], True
            for word in range(words):
                is_same &= (leaving[node, word] == leaving[other, word]) & (far[node, word] == far[other, word])
            latest[slot] = other if is_same else node
            trips[latest[slot]] += 1
    return trips


@compiled
def _add_far_scores(pairs: _Pairs, scores: Floats) -> int:
    """Add the trips of three edges or more, and return the pairs searched. Forget those that have no path."""
    leaving, arriving, second, far = pairs
    nodes, words = leaving.shape
    waiting, found = np.empty(nodes, dtype=np.int64), np.empty(nodes, dtype=np.int64)
    between, order = np.empty(nodes, dtype=np.int64), np.empty(nodes, dtype=np.int64)
    # Row r of `levels` holds the nodes r + 2 edges from the source. `order` lists those that lie on a far path.
    levels, level_of = np.empty((nodes + 1, words), dtype=np.uint64), np.zeros(nodes, dtype=np.int64)
    paths, onward, far_pairs = np.zeros(nodes), np.zeros(nodes), 0
    trips = _trips_from(leaving, far)
    for source in range(nodes):
        if not trips[source]:
            continue
        left, reached, level, has_grown = _in_both(far, source, far, source, waiting), 0, 0, True
        for word in range(words):
            levels[0, word] = second[source, word]
        while left and has_grown:
            level, tried, left = level + 1, left, 0
            for word in range(words):
                levels[level, word] = 0
            for place in range(tried):
                node = waiting[place]
                for index in range(_in_both(levels, level - 1, arriving, node, found)):
                    tail = found[index]
                    if not paths[tail]:
                        paths[tail], level_of[tail] = _in_both(leaving, source, arriving, tail, between), 0
                        order[reached], reached = tail, reached + 1
                    paths[node] += paths[tail]
                if paths[node]:
                    _put(levels, level, node, True)
                    order[reached], reached, level_of[node] = node, reached + 1, level
                else:
                    waiting[left], left = node, left + 1
            has_grown = left < tried
        for place in range(left):
            _put(far, source, waiting[place], False)

        for place in range(reached - 1, -1, -1):
            node = order[place]
            scores[node] += paths[node] * onward[node]
            if level_of[node]:
                far_pairs += 1
                for index in range(_in_both(levels, level_of[node] - 1, arriving, node, found)):
                    onward[found[index]] += onward[node] + trips[source] / paths[node]
            else:
                for index in range(_in_both(leaving, source, arriving, node, between)):
                    scores[between[index]] += onward[node]
            paths[node] = onward[node] = 0.0
    return far_pairs
