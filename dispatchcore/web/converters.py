from django.urls.converters import IntConverter, StringConverter


class Id(IntConverter):
    """No longer than the database's integers."""

    regex = "[0-9]{1,18}"


class Code(StringConverter):
    """A station number, designator or ID number."""

    regex = r"[A-Za-z0-9][A-Za-z0-9 ._+-]{0,39}"
