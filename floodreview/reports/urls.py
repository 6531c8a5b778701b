from django.urls import path

from floodreview.reports import views

urlpatterns = [
    path("reports/<slug:code>.pdf", views.download, name="report"),
    path("verify/", views.verify, name="verify"),
    path("verify/<slug:code>/", views.verify, name="verify-report"),
    path("verify/<slug:code>/certificate.pem", views.certificate, name="report-certificate"),
    path("communities/<slug:slug>/certificate/", views.install_certificate, name="community-certificate"),
]
