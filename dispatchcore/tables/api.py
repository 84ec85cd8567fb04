import hashlib
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.rules.access import Right
from dispatchcore.tables import services
from dispatchcore.tables.faults import BadRows
from dispatchcore.tables.plans import Action, Plan
from dispatchcore.tables.reading.files import check_size, read
from dispatchcore.tables.registry import KINDS, Kind, Options, Streamed, kind_named
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input
from dispatchcore.web.downloads import FORMATS
from dispatchcore.web.once import fingerprint_of, once

CHANGES_LISTED = 1000

_KIND = OpenApiParameter("kind", str, OpenApiParameter.PATH, enum=list(KINDS))


class TableColumnSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    about = serializers.CharField()

    def get_fields(self) -> dict[str, Any]:
        # Declared here because a serializer already has an attribute named `required`.
        return super().get_fields() | {"required": serializers.BooleanField()}


class TableKindSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    about = serializers.CharField()
    columns = TableColumnSerializer(source="layout.columns", many=True)
    most_rows = serializers.IntegerField(source="layout.limits.rows")
    most_bytes = serializers.IntegerField(source="layout.limits.file_bytes")


class Tables(ListCall):
    """The kinds of table, with their columns and limits."""

    read_right = Right.READ_RECORDS
    serializer_class = TableKindSerializer
    filter_backends = []

    def get_queryset(self) -> Any:
        return list(KINDS.values())


class ExportQuery(Input):
    format = serializers.ChoiceField(list(FORMATS), default="csv")


class Export(Call):
    read_right = Right.READ_RECORDS

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force=True)  # a client may well ask for text/csv

    @extend_schema(
        parameters=[_KIND, ExportQuery], responses={(200, media): OpenApiTypes.BINARY for media in FORMATS.values()}
    )
    def get(self, request: Request, kind: str) -> HttpResponse:
        """What is on the roster, with the columns that an import takes. Members are those of the caller's stations."""
        found, format = kind_named(kind), self.asked(ExportQuery)["format"]
        rows = services.exported_rows(actor=self.actor, kind=found)
        return services.as_download(found, rows, format=format, byte_order_mark=False)


class ImportInput(Input):
    file = serializers.FileField(allow_empty_file=True, help_text="CSV, or an Excel or OpenDocument workbook.")
    dry_run = serializers.BooleanField(default=False, help_text="Say what would change, and save nothing.")
    encoding = serializers.CharField(default="", allow_blank=True, max_length=40, help_text="Such as cp1252.")
    sheet = serializers.CharField(default="", allow_blank=True, max_length=100, help_text="A sheet's name.")
    dates = serializers.CharField(default="", allow_blank=True, max_length=3, help_text="mdy, dmy or ymd.")
    time_zone = serializers.CharField(default="", allow_blank=True, max_length=60, help_text="Responses only.")
    columns = serializers.CharField(default="", allow_blank=True, help_text="Responses: name=Heading, with ; between.")
    previewed = serializers.CharField(
        default="", allow_blank=True, help_text="A dry run's `fingerprint`. If the changes now differ, 409."
    )


class ImportChangeSerializer(serializers.Serializer[Any]):
    row = serializers.IntegerField()
    action = serializers.ChoiceField(Action.choices())
    subject = serializers.CharField()
    details = serializers.CharField()


class ImportOutcomeSerializer(serializers.Serializer[Any]):
    dry_run = serializers.BooleanField()
    added = serializers.IntegerField()
    changed = serializers.IntegerField()
    restored = serializers.IntegerField(help_text="Retired rows that are back on the roster.")
    unchanged = serializers.IntegerField()
    changes = ImportChangeSerializer(many=True, help_text=f"The first {CHANGES_LISTED}.")
    notes = serializers.ListField(child=serializers.CharField(), help_text="Ignored columns, among other things.")
    fingerprint = serializers.CharField()


class Import(Call):
    write_right = Right.ADMINISTER
    parser_classes = [MultiPartParser]

    @extend_schema(parameters=[_KIND], request=ImportInput, responses=ImportOutcomeSerializer)
    def post(self, request: Request, kind: str) -> Response:
        """Import a spreadsheet, all or nothing. The options may also be given in the query string.

        A refusal lists each bad row, with its column and cause, under `fields.file`. One that names `fields.encoding`,
        `fields.sheet` or `fields.dates` asks for that option.
        """
        found = kind_named(kind)
        # So that ?dry_run=true is never passed over, and taken for a real import.
        sent = ImportInput(data={**request.POST.dict(), **request.FILES.dict(), **request.query_params.dict()})
        sent.is_valid(raise_exception=True)
        try:
            return Response(self._import(found, **sent.validated_data))
        except BadRows as refusal:
            raise serializers.ValidationError({"file": [str(fault) for fault in refusal.faults]}) from None

    def _import(self, kind: Kind, *, file: Any, dry_run: bool, previewed: str, columns: str, **options: str) -> Any:
        check_size(file.size, kind.layout.limits)
        if isinstance(kind.plan, Streamed):
            named = {name.strip(): to for name, _, to in (each.partition("=") for each in columns.split(";") if each)}
            given = Options(name=file.name, columns=named, **options)
            return _outcome(kind.plan.run(self.actor, file.file, given, dry_run), [], dry_run)
        content = file.read()
        reading = read(
            content, kind.layout, encoding=options["encoding"], sheet=options["sheet"], dates=options["dates"]
        )
        if dry_run:
            return _outcome(services.preview(actor=self.actor, kind=kind, table=reading.table), reading.notes, dry_run)

        def act() -> Any:
            plan = services.import_table(actor=self.actor, kind=kind, table=reading.table, previewed=previewed)
            return _outcome(plan, reading.notes, dry_run)

        # Not `write`, which would know a file only by its name.
        fingerprint = fingerprint_of([self.request.path, hashlib.sha256(content).hexdigest(), previewed, options])
        key = self.request.headers.get("Idempotency-Key", "")
        return once(actor=self.actor, key=key, fingerprint=fingerprint, act=act)


def _outcome(plan: Plan, notes: list[str], dry_run: bool) -> Any:
    outcome = {
        "dry_run": dry_run,
        **{action.value: count for action, count in plan.counts.items()},
        "unchanged": plan.unchanged,
        "changes": plan.changes[:CHANGES_LISTED],
        "notes": [*plan.notes, *notes],
        "fingerprint": plan.fingerprint,
    }
    return ImportOutcomeSerializer(outcome).data
