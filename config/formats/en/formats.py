"""A 24-hour clock, in the admin too."""

TIME_FORMAT = "Hi"
DATE_FORMAT = "D j M Y"
DATETIME_FORMAT = "D j M Y, Hi"
