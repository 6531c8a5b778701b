from django.urls import path

from floodreview.reports.unsigned import TITLES
from floodreview.reviews.services import MOVES
from floodreview.reviews.views import desk, review, seal, steps, unsigned

urlpatterns = [
    path("queue/", review.queue, name="queue"),
    path("applications/<int:pk>/", review.review, name="application"),
    path("applications/<int:pk>/revisions/<int:number>/", review.review, name="revision"),
    path("applications/<int:pk>/freeze/", steps.freeze, name="freeze"),
    path("applications/<int:pk>/seal/", seal.seal, name="seal"),
    path("applications/<int:pk>/seal/to-sign.pdf", seal.unsigned_report, name="seal-unsigned"),
    path("applications/<int:pk>/seal/sign/", seal.sign, name="seal-sign"),
    path("applications/<int:pk>/comment/", desk.comment, name="comment"),
    path("applications/<int:pk>/assign/", desk.assign, name="assign"),
    path("applications/<int:pk>/overrule/", desk.overrule, name="overrule"),
    path("applications/<int:pk>/variance/", desk.variance, name="variance"),
    *(path(f"applications/<int:pk>/{kind}/", unsigned.unsigned, {"kind": kind}, name=kind) for kind in TITLES),
    *(path(f"applications/<int:pk>/{key}/", steps.act, {"move": move}, name=key) for key, move in MOVES.items()),
]
