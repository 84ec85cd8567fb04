from django.contrib.admin import apps


class AdminConfig(apps.AdminConfig):
    default_site = "dispatchcore.web.admin_site.AdminSite"
