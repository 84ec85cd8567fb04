"""Files as people save them, and short ways to import them."""

import io
import zipfile

import pytest
from xlsxwriter import Workbook

from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.rules.refusals import BadInput
from dispatchcore.tables import services
from dispatchcore.tables.reading.files import read
from dispatchcore.tables.registry import KINDS


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def reading(content, kind="stations", **options):
    found = read(as_bytes(content), KINDS[kind].layout, **options)
    found.table.faults.refuse_any()
    return found


def values(content, kind="stations", **options):
    return [record.values for record in reading(content, kind, **options).table]


def load(kind, content, service=services.import_table):
    return service(actor=COMMAND_LINE, kind=KINDS[kind], table=read(as_bytes(content), KINDS[kind].layout).table)


def refusal(act, *args, **kwargs):
    with pytest.raises(BadInput) as caught:
        act(*args, **kwargs)
    return caught.value.message


def exported(kind, format="csv"):
    rows = services.exported_rows(actor=COMMAND_LINE, kind=KINDS[kind])
    return services.as_download(KINDS[kind], rows, format=format).content


def workbook(finish=lambda book: None, **sheets):
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        finish(book)
    return file.getvalue()


def open_document(rows):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Sheet1">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()
