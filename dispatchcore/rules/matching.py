"""Bipartite matching: people to seats, and crews to units."""

from collections.abc import Sequence


def match(options: Sequence[Sequence[int]]) -> dict[int, int]:
    """Give as many choosers as possible one of their options each, favouring earlier choosers and earlier options.

    The answer maps each option taken to its chooser's index.
    """
    taken: dict[int, int] = {}

    def place(chooser: int, tried: set[int]) -> bool:
        for option in options[chooser]:
            if option not in taken:
                taken[option] = chooser
                return True
        for option in options[chooser]:
            if option not in tried:
                tried.add(option)
                if place(taken[option], tried):
                    taken[option] = chooser
                    return True
        return False

    for chooser in range(len(options)):
        place(chooser, set())
    return taken
