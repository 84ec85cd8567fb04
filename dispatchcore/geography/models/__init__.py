from dispatchcore.geography.models.boxes import Box, Hazard, Listing, Position
from dispatchcore.geography.models.challenges import Challenge, Worksheet
from dispatchcore.geography.models.roads import Rebuild, RoadMap, RoadMark

__all__ = ["Box", "Challenge", "Hazard", "Listing", "Position", "Rebuild", "RoadMap", "RoadMark", "Worksheet"]
