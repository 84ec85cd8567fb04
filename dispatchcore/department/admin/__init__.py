from dispatchcore.department.admin import accounts, roster, settings

__all__ = ["accounts", "roster", "settings"]
