from django.contrib import admin

from dispatchcore.web.admin_base import ReadOnlyAdmin
from staffing.production.models import HistoryImport


@admin.register(HistoryImport)
class HistoryImportAdmin(ReadOnlyAdmin):
    list_display = ["name", "done_at", "by", "rows", "added", "withdrawn_at"]
    exclude = ["flaws", "notes"]
