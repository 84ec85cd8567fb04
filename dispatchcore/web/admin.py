from django.contrib import admin
from django.contrib.auth.models import Group

from dispatchcore.clock.models import Deadline
from dispatchcore.web.admin_base import ReadOnlyAdmin

admin.site.unregister(Group)  # roles take the place of groups


@admin.register(Deadline)
class DeadlineAdmin(ReadOnlyAdmin):
    list_display = ["kind", "subject", "due_at", "fired_at", "attempts", "error"]
    list_filter = [("fired_at", admin.EmptyFieldListFilter), "kind"]
    ordering = ["-due_at"]
