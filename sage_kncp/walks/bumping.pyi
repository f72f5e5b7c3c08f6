from array import array
from collections.abc import Iterable, Sequence
from typing import Any

from .family import Walk

def decode(walk: Walk) -> tuple[list[tuple[int, int]], list[list[int]]]: ...
def decode_blocks(walk: Walk, labels: Sequence[Any] | None = None) -> list[frozenset[Any]]: ...
def encode(
    length: int, arcs: Iterable[tuple[int, int]], tableau: Sequence[Sequence[int]] = ()
) -> array[int]: ...
def encode_openers(
    openers: array[int], row_limit: int, tableau: Sequence[Sequence[int]] = ()
) -> array[int] | None: ...
