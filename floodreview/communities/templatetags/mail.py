from django import template
from django.conf import settings

from floodreview.accounts.models import User
from floodreview.communities.models import UnsentMail

register = template.Library()


@register.inclusion_tag("communities/unsent_mail_alert.html")
def unsent_mail_alert(user: User) -> dict[str, int]:
    return {"count": UnsentMail.objects.visible_to(user).troubled().count() if settings.SENDS_MAIL else 0}
