from django.urls import path

from floodreview.communities.views import mail, maps, rules, staff

_ONE = "communities/<slug:slug>/"
urlpatterns = [
    path("communities/", rules.index, name="communities"),
    path("communities/new", rules.create, name="community-new"),  # no slash, so that it can never hide a slug
    path(_ONE, rules.detail, name="community"),
    path(f"{_ONE}rules/<str:name>/", rules.amend, name="community-amend"),
    path(f"{_ONE}envelope/", rules.envelope, name="community-envelope"),
    path(f"{_ONE}map/settings/", maps.settings, name="community-map-settings"),
    path(f"{_ONE}staff/", staff.staff, name="community-staff"),
    path(f"{_ONE}staff/<int:member>/remove/", staff.remove_staff, name="community-staff-remove"),
    path(f"{_ONE}staff/second-factor/", staff.require_second_factor, name="community-second-factor"),
    path(f"{_ONE}staff/<int:invitation>/withdraw/", staff.withdraw_invitation, name="community-invitation"),
    path("mail/", mail.unsent, name="unsent-mail"),
    path("invitations/<slug:token>/", staff.join, name="invitation"),
    path("invitations/<slug:token>/accept/", staff.accept, name="invitation-accept"),
]
