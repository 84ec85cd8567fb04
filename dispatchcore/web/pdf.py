"""Typst templates as PDF. Values reach a template only as JSON, so that nothing typed is ever read as markup."""

import json
from importlib.resources import files
from pathlib import Path
from typing import Any


def typeset(template: Path, given: Any) -> bytes:
    import typst  # here, so that start-up stays quick

    fonts = typst.Fonts(include_system_fonts=False, font_paths=[str(files("fontpkg_arimo"))])
    pdf = typst.compile(str(template), font_paths=fonts, sys_inputs={"given": json.dumps(given)})
    # Typst keeps a layout, 100 MB for twenty pages, until ten more have been made. Empty ones push it out.
    for _ in range(10):
        typst.compile(b"", font_paths=fonts)
    return pdf
