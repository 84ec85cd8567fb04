"""A box is stored as one point. The map gives it the ground that is nearer that point than any other."""

from functools import lru_cache
from json import dumps

import numpy as np

from dispatchcore.coverage.grid import Grid

LONE_BOX_DEGREES = 0.01


@lru_cache(maxsize=1)
def cells_of(grid: Grid) -> str:
    """JSON: for each box, its number and its outline, which is empty if it has no point."""
    placed = {box[2:4] for box in grid.boxes if box[2] is not None}
    outlines = dict(zip(sorted(placed), _outlines(sorted(placed)), strict=True)) if placed else {}
    return dumps([[box[1], outlines.get(box[2:4], [])] for box in grid.boxes], separators=(",", ":"))


def _outlines(places: list[tuple[float, ...]]) -> list[list[list[float]]]:
    import shapely  # here, so that start-up stays quick

    squeeze = np.array([1, np.cos(np.radians(np.mean([latitude for latitude, _ in places])))])
    points = shapely.points(np.array(places) * squeeze)
    tree, spacing = shapely.STRtree(points), np.full(len(points), LONE_BOX_DEGREES)
    (near, _), distances = tree.query_nearest(points, exclusive=True, return_distance=True, all_matches=False)
    spacing[near] = distances
    # Cells at the county's edge would run on for ever.
    cells = shapely.buffer(points, 1.2 * np.maximum(spacing, np.percentile(spacing, 90)), quad_segs=3)
    if len(points) > 1:
        whole = shapely.get_parts(
            shapely.voronoi_polygons(shapely.multipoints(points), extend_to=shapely.box(*shapely.total_bounds(cells)))
        )
        whole = shapely.make_valid(whole)
        cell, point = tree.query(whole, predicate="contains")
        cells[point] = shapely.intersection(cells[point], whole[cell])
    return [
        np.round(shapely.get_coordinates(cell)[:-1] / squeeze, 5).tolist() for cell in shapely.simplify(cells, 1e-6)
    ]
