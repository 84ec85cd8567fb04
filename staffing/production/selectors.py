from django.db.models import QuerySet, Sum

from staffing.production.models import HistoryImport


def imports() -> QuerySet[HistoryImport]:
    return HistoryImport.objects.exclude(done_at=None)


def rows_in_no_period() -> int:
    """Imported rows with no dispatch time. A file that added nothing had been counted already."""
    return imports().filter(withdrawn_at=None, added__gt=0).aggregate(rows=Sum("unread"))["rows"] or 0
