"""A map's roads as arrays, which is how they are stored."""

import io
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dispatchcore.geography.roads.tags import Way

Array = NDArray[Any]
_WAY = np.dtype([(name, {int: "i1", float: "f8", bool: "?"}[kind]) for name, kind in Way.__annotations__.items()])


@dataclass(frozen=True, eq=False)
class Network:
    points: Array  # each node's latitude and longitude
    at: Array  # what stands there
    way_ids: Array
    ways: Array  # with the fields of `Way`
    names: list[str]
    pieces: Array  # each a straight stretch: two nodes and a way, in the way's own order

    @classmethod
    def of(
        cls, ways: Mapping[int, tuple[str, Way, Sequence[int]]], nodes: Mapping[int, tuple[float, float, int]]
    ) -> "Network":
        """A way is broken wherever the file lacks one of its nodes, as at the edge of an extract."""
        places = {node: place for place, node in enumerate(nodes)}
        pieces = [
            (places[a], places[b], place)
            for place, (_, _, refs) in enumerate(ways.values())
            for a, b in pairwise(refs)
            if a != b and a in places and b in places
        ]
        facts = np.array(list(nodes.values()), dtype=float).reshape(-1, 3)
        return cls(
            facts[:, :2].copy(),
            facts[:, 2].astype(np.uint8),
            np.array(list(ways), dtype=np.int64),
            np.array([tuple(way) for _, way, _ in ways.values()], dtype=_WAY),
            [name for name, _, _ in ways.values()],
            np.array(pieces, dtype=np.int32).reshape(-1, 3),
        )

    def packed(self) -> bytes:
        arrays: dict[str, Any] = {field.name: getattr(self, field.name) for field in fields(self)}
        arrays["names"] = np.frombuffer(json.dumps(self.names).encode(), np.uint8)
        np.savez_compressed(file := io.BytesIO(), **arrays)
        return file.getvalue()

    @classmethod
    def unpacked(cls, content: bytes) -> "Network":
        with np.load(io.BytesIO(content), allow_pickle=False) as arrays:
            return cls(**dict(arrays) | {"names": json.loads(arrays["names"].tobytes())})
