from django.contrib import admin

from dispatchcore.web.admin_base import ReadOnlyAdmin
from staffing.transfers.models import Transfer


@admin.register(Transfer)
class TransferAdmin(ReadOnlyAdmin):
    list_display = ["made_at", "unit", "from_station", "to_station", "state", "dispatched_by"]
    list_filter = ["state", "service"]
    list_select_related = ["unit", "from_station", "to_station"]
    search_fields = ["unit__designator"]
