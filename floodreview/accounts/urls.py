from django.urls import path

from floodreview.accounts.views import account, signing_in

urlpatterns = [
    path("", account.account, name="account"),
    path("password/", account.change_password, name="password"),
    path("second-factor/", account.set_up_app, name="second-factor"),
    path("second-factor/remove/", account.remove_app, name="second-factor-remove"),
    path("sign-in/", signing_in.sign_in, name="sign-in"),
    path("sign-out/", signing_in.sign_out, name="sign-out"),
    path("register/", signing_in.register, name="register"),
    path("code/", signing_in.code, name="code"),
    path("confirm/", signing_in.confirm, name="confirm"),
    path("confirm/<str:token>/", signing_in.confirm, name="confirm-link"),
    path("reset/", signing_in.reset, name="reset"),
    path("reset/<str:uidb64>/<str:token>/", signing_in.ResetPassword.as_view(), name="reset-password"),
]
