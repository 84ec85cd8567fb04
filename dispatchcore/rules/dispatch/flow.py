"""A minimum-cost flow in exact integers. The costs are tiers too far apart for a floating-point solver."""

from collections import defaultdict, deque
from collections.abc import Hashable
from dataclasses import dataclass


@dataclass(slots=True, eq=False)
class Edge:
    to: Hashable
    room: int
    cost: int
    back: "Edge"

    @property
    def flow(self) -> int:
        return self.back.room


class Network:
    def __init__(self) -> None:
        self._edges: dict[Hashable, list[Edge]] = defaultdict(list)

    def link(self, start: Hashable, end: Hashable, room: int = 1, cost: int = 0) -> Edge:
        edge = Edge(end, room, cost, None)  # type: ignore[arg-type]
        edge.back = Edge(start, 0, -cost, edge)
        self._edges[start].append(edge)
        self._edges[end].append(edge.back)
        return edge

    def send(self, start: Hashable, end: Hashable) -> int:
        """Send one more along the cheapest path, rerouting earlier ones if that is cheaper. Returns the added cost."""
        costs, arrival = {start: 0}, {}
        queue, queued = deque([start]), {start}
        while queue:
            node = queue.popleft()
            queued.discard(node)
            so_far = costs[node]
            for edge in self._edges[node]:
                if edge.room and ((to := edge.to) not in costs or so_far + edge.cost < costs[to]):
                    costs[to], arrival[to] = so_far + edge.cost, edge
                    if to not in queued and to != end:
                        queued.add(to)
                        queue.append(to)
        node = end
        while node != start:
            edge = arrival[node]
            edge.room, edge.back.room, node = edge.room - 1, edge.back.room + 1, edge.back.to
        return costs[end]
