"""What Excel shows and calamine drops: an error such as #N/A, and the zeros that the format 0000 puts before 101."""

import io
import re
import zipfile
from xml.etree import ElementTree


def restore_shown_text(content: bytes, sheet_name: str, grid: list[list[str]]) -> None:
    if not content.startswith(b"PK"):
        return
    archive = zipfile.ZipFile(io.BytesIO(content))
    if "xl/workbook.xml" not in archive.namelist():
        return
    digits, sheet = _padded_styles(archive), archive.read(_path_of(archive, sheet_name))
    if not digits and not re.search(rb"""\bt=["']e["']""", sheet):
        return
    for _, element in ElementTree.iterparse(io.BytesIO(sheet)):
        if element.tag.endswith("}row"):
            for cell in element:
                _restore(cell, digits, grid)
            element.clear()


def _restore(cell: ElementTree.Element, digits: dict[str, int], grid: list[list[str]]) -> None:
    sort, style = cell.get("t", "n"), cell.get("s", "0")
    place = re.fullmatch(r"([A-Z]+)(\d+)", cell.get("r", "")) if sort == "e" or style in digits else None
    if not place:
        return
    row = int(place[2]) - 1
    column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(place[1]))) - 1
    if row >= len(grid) or column >= len(grid[row]):
        return
    if sort == "e":
        grid[row][column] = cell.findtext("{*}v") or "#N/A"
    elif sort == "n" and grid[row][column].isdigit():
        grid[row][column] = grid[row][column].zfill(digits[style])


def _path_of(archive: zipfile.ZipFile, sheet_name: str) -> str:
    sheets = _part(archive, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet")
    sheet = next(sheet for sheet in sheets if sheet.get("name") == sheet_name)
    link = next(value for name, value in sheet.items() if name.endswith("}id"))
    target = next(to.attrib["Target"] for to in _part(archive, "xl/_rels/workbook.xml.rels") if to.get("Id") == link)
    return "xl/" + target.removeprefix("/").removeprefix("xl/")


def _padded_styles(archive: zipfile.ZipFile) -> dict[str, int]:
    """How many digits each style pads a whole number to."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = _part(archive, "xl/styles.xml")
    formats = {each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/{*}numFmt")}
    used = (formats.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index): len(code) for index, code in enumerate(used) if re.fullmatch("0{2,20}", code)}


def _part(archive: zipfile.ZipFile, path: str) -> ElementTree.Element:
    return ElementTree.fromstring(archive.read(path))
