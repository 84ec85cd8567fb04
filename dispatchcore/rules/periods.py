from datetime import datetime, timedelta

from dispatchcore.rules.refusals import BadInput

# A form that was opened a little while ago still means "from now".
JUST_NOW = timedelta(minutes=15)


def check_period(starts: datetime, ends: datetime, *, now: datetime | None, longest_days: int) -> None:
    """With `now`, the period must not be over already."""
    if ends <= starts:
        raise BadInput("The end must be after the start.", field="ends")
    if now and ends <= now:
        raise BadInput("That period is already over.", field="ends")
    if ends - starts > timedelta(days=longest_days):
        raise BadInput(f"The period can be at most {longest_days} days long.", field="ends")
