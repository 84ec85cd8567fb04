"""Generated names. People are called after trees and birds, so that none is taken for a real person."""

TREES = (
    "Alder Aspen Basswood Beech Birch Buckeye Catalpa Cedar Chestnut Cypress Dogwood Elm Hawthorn Hazel Hemlock "
    "Hickory Holly Ironwood Juniper Larch Laurel Linden Locust Magnolia Maple Mulberry Pawpaw Pecan Persimmon Poplar "
    "Redbud Rowan Sassafras Spruce Sumac Sweetgum Sycamore Tamarack Tupelo Walnut Willow"
).split()
BIRDS = (
    "Avocet Bittern Bobolink Bunting Curlew Dunlin Egret Flicker Gannet Godwit Grackle Grebe Harrier Heron Ibis Junco "
    "Kestrel Killdeer Kinglet Merganser Nuthatch Oriole Osprey Petrel Pintail Pipit Plover Redstart Sanderling Siskin "
    "Tanager Teal Thrasher Towhee Veery Vireo Warbler Waxwing Whimbrel Willet"
).split()
PLACES = ["Creek", "Hill", "Park", "Run", "Ridge", "Grove", "Mills", "Point", "Ford"]
STREETS = ["Road", "Avenue", "Pike", "Lane", "Street", "Drive"]
