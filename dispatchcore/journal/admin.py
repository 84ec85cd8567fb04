from django.contrib import admin

from dispatchcore.journal.models import Delivery
from dispatchcore.web.admin_base import ReadOnlyAdmin


@admin.register(Delivery)
class DeliveryAdmin(ReadOnlyAdmin):
    list_display = ["notice", "notice__at", "user", "acknowledged_at", "mailed_at", "mail_error"]
    list_filter = [("acknowledged_at", admin.EmptyFieldListFilter), ("mail_due_at", admin.EmptyFieldListFilter)]
    list_select_related = ["notice", "user"]
    search_fields = ["notice__subject", "user__username"]
    fields = ["notice", "user", "acknowledged_at", "mailed_at", "mail_due_at", "mail_attempts", "mail_error"]
