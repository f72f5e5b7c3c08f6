"""Every small family, with its elements by brute force."""

from itertools import product

import brute_force

from sage_kncp import (
    KNoncrossingBraid,
    KNoncrossingBraids,
    KNoncrossingMatchings,
    KNoncrossingPartitions,
    VacillatingTableau,
    VacillatingTableaux,
)

BOTH = (True, False)
END_SHAPES = [(), (1,), (2,), (1, 1), (2, 1), (1, 1, 1), (4,), (3, 3)]


def plain(x):
    """Return an element in the form that ``brute_force`` uses."""
    if isinstance(x, KNoncrossingBraid):
        return tuple(x.arcs())
    if isinstance(x, VacillatingTableau):
        return tuple(map(tuple, x))
    return brute_force.frozen(x)


def partitions(k, regular, sizes=range(10)):
    for n, singletons in product(sizes, BOTH):
        for blocks in [None, *range(n + 2)]:
            keywords = {"regular": regular, "singletons": singletons, "blocks": blocks}
            yield KNoncrossingPartitions(n, k, **keywords), brute_force.partitions(n, k, **keywords)


def matchings(k, regular):
    for n, partial in product(range(10), BOTH):
        keywords = {"regular": regular, "partial": partial}
        yield KNoncrossingMatchings(n, k, **keywords), brute_force.matchings(n, k, **keywords)


def braids(k):
    for n, loops, isolated in product(range(8), BOTH, BOTH):
        keywords = {"loops": loops, "isolated": isolated}
        yield KNoncrossingBraids(n, k, **keywords), brute_force.braids(n, k, **keywords)


def tableaux(k, moves):
    for n, shape in product(range(5 if moves == "tangled" else 7), END_SHAPES):
        expected = {path for path in brute_force.tableaux(n, k, moves) if path[-1] == shape}
        yield VacillatingTableaux(n, k, shape=shape, moves=moves), expected


GROUPS = {
    "-".join([kind.__name__, *map(str, arguments)]): (kind, arguments)
    for kind, choices in [
        (partitions, product(range(1, 5), range(1, 6))),
        (matchings, product(range(1, 5), range(1, 6))),
        (braids, product([1, 2, 3, 4, 9])),
        (tableaux, product([1, 2, 3, 4, 9], brute_force.MOVES)),
    ]
    for arguments in choices
}


def members(group):
    kind, arguments = GROUPS[group]
    return kind(*arguments)
