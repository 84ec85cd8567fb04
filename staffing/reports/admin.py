from django.contrib import admin

from dispatchcore.web.admin_base import ReadOnlyAdmin
from staffing.reports.models import Announcement, Verification


@admin.register(Announcement)
class AnnouncementAdmin(ReadOnlyAdmin):
    list_display = ["day", "slot", "state", "made_at", "transmitted_at", "transmitted_by"]
    list_filter = ["slot", "state"]
    search_fields = ["text"]


@admin.register(Verification)
class VerificationAdmin(ReadOnlyAdmin):
    list_display = ["day", "slot", "station", "at", "by"]
    list_filter = ["slot", "station__battalion"]
    list_select_related = ["station"]
