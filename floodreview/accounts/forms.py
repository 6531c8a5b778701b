from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import BaseUserCreationForm
from django.utils.crypto import constant_time_compare, salted_hmac

from floodreview.accounts.models import User

PASSWORD_HELP = "At least 10 characters, and not a common one."


class RegistrationForm(BaseUserCreationForm):
    class Meta:
        model = User
        fields = ["name", "firm", "email"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password1"].help_text = PASSWORD_HELP
        self.fields["password2"].help_text = ""
        self.fields["email"].widget.attrs.pop("autofocus", None)


def explain_password(form: forms.BaseForm) -> None:
    form.fields["new_password1"].help_text, form.fields["new_password2"].help_text = PASSWORD_HELP, ""


class AddressForm(forms.Form):
    email = forms.EmailField(label="Email address", max_length=254)

    def clean_email(self) -> str:
        return self.cleaned_data["email"].lower()


class CodeForm(forms.Form):
    code = forms.CharField(max_length=40, widget=forms.TextInput({"autocomplete": "one-time-code"}))

    def clean_code(self) -> str:
        return "".join(self.cleaned_data["code"].lower().split())


def setup_code() -> str:
    return salted_hmac("setup", settings.SITE_URL, algorithm="sha256").hexdigest()[:12]


class SetupCodeForm(forms.Form):
    """Keeps a passer-by from claiming a new public server."""

    code = forms.CharField(label="Setup code", help_text="The server printed it when it started.")

    def clean_code(self) -> None:
        if not constant_time_compare(self.cleaned_data["code"], setup_code()):
            raise forms.ValidationError("That is not this server's code.")
