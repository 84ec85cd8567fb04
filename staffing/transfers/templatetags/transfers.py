from django import template
from django.utils import timezone

from staffing.transfers.models import Transfer
from staffing.transfers.services import moves

register = template.Library()


@register.inclusion_tag("transfers/caution.html")
def caution(transfer: Transfer) -> dict[str, str]:
    return {"caution": moves.caution(transfer, timezone.now())}
