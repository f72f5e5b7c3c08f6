"""The description of a family of walks: all that a parent tells the engine.

A walk starts at the empty shape and takes two half-steps at each of ``n``
vertices. A half-step is written ``0`` (stay), ``+r`` (add a cell to row ``r``)
or ``-r`` (remove one), with rows counted from 1.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

Shape = tuple[int, ...]
Walk = Sequence[int]
Move = tuple[int, int]
"""The signs of the two half-steps of a vertex."""

STAY: Move = (0, 0)
PERFECT_MATCHING = frozenset({(0, 1), (-1, 0)})
PARTIAL_MATCHING = PERFECT_MATCHING | {STAY}
PARTITION = PARTIAL_MATCHING | {(-1, 1)}
TANGLED = PARTITION | {(1, -1), (1, 1), (-1, -1)}
# A braid always adds first and removes second, so that its walk is the walk of
# a partition with one more vertex, less the first and the last half-step.
BRAID = frozenset({STAY, (1, 0), (0, -1), (1, -1)})


def sign(step: int) -> int:
    return (step > 0) - (step < 0)


@dataclass(frozen=True)
class Family:
    """The walks on ``n`` vertices that use ``moves`` and at most ``row_limit`` rows.

    ``memory`` is the number of chances to leave the tableau that a new entry
    has to let pass: ``m - 1`` for m-regular partitions, 1 for loop-free braids.

    ``blocks`` holds the allowed numbers of vertices that close no arc. Counting
    gives a result for each; everything else needs a single one.

    With ``every_n``, the tables also have to serve each smaller number of vertices.
    """

    n: int
    row_limit: int
    moves: frozenset[Move]
    memory: int = 0
    blocks: range | None = None
    end: Shape = ()
    every_n: bool = False

    @cached_property
    def rise(self) -> int:
        """How far the size can grow in the first half-step of a vertex."""
        return max(first for first, _ in self.moves)

    @cached_property
    def stride(self) -> int:
        """How far the size can change in a vertex."""
        return max(first + second for first, second in self.moves)

    @property
    def shortest_arc(self) -> int:
        return self.memory + 1 - self.rise

    @cached_property
    def largest_size(self) -> int:
        """A bound on the size of the shapes between the vertices of any walk."""
        if self.row_limit == 0:
            return 0
        if self.end:
            return (self.n * self.stride + sum(self.end)) // 2
        size = min(self.n // 2, self.n - self.shortest_arc) * self.stride
        if self.blocks is not None:
            size = min(size, self.blocks[-1], self.n - self.blocks[0])
        return max(size, 0)

    @cached_property
    def rows(self) -> int:
        """The row limit, less the rows that no walk has time to reach."""
        return min(self.row_limit, self.largest_size + self.rise)

    @property
    def is_unrestricted(self) -> bool:
        """Whether the row limit is too high to exclude any walk."""
        return self.row_limit > 0 and self.row_limit >= self.largest_size + self.rise

    @cached_property
    def tallies_arcs(self) -> bool:
        """Whether a walk counts down its arcs in place of its blocks, since they are fewer.

        That makes fewer states, whose weights also lie closer together.
        """
        return self.blocks is not None and not self.every_n and 2 * self.blocks[0] > self.n

    @property
    def tallies(self) -> range | None:
        """The numbers from which a walk counts down."""
        if self.blocks is None or not self.tallies_arcs:
            return self.blocks
        return range(self.n - self.blocks[0], self.n - self.blocks[0] + 1)

    def size_limit(self, left: int) -> int:
        """Bound the size of the shape on a walk that has ``left`` vertices to go."""
        return min(
            (self.n - left) * self.stride, left * self.stride + sum(self.end), self.largest_size
        )

    def as_braids(self) -> Family | None:
        """If these are all 2-regular partitions, return the loop-free braids that match them.

        Those remember nothing between vertices, which halves their tables.
        """
        plain = self.moves == PARTITION and self.blocks is None and not self.end
        if plain and self.n and self.memory == 1:
            return replace(self, n=self.n - 1, moves=BRAID)
        return None
