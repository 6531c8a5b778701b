from typing import Any

from django import forms
from django.utils import timezone

from floodreview.accounts.forms import AddressForm
from floodreview.communities.models import Community, Role
from floodreview.ui.forms import choice_field
from hydraulics.rules.provisions import RULE_SETS, Definition


class CommunityForm(forms.ModelForm):
    class Meta:
        model = Community
        fields = ["name", "rules"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field = self.fields["rules"]
        self.fields["rules"] = choice_field(RULE_SETS, blank="Choose one", label=field.label, help_text=field.help_text)


class AmendmentForm(forms.Form):
    citation = forms.CharField(label="Ordinance citation", max_length=300, help_text="Printed with each finding.")
    effective = forms.DateField(
        label="Effective date", initial=timezone.localdate, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d")
    )

    def __init__(self, definition: Definition, *args: Any) -> None:
        super().__init__(*args)
        if definition.unit:
            widget = forms.TextInput({"data-number": True})
            self.fields["value"] = forms.CharField(label=f"Your value ({definition.unit})", widget=widget)
        else:
            self.fields["value"] = forms.BooleanField(label=definition.title, required=False, initial=True)
        self.order_fields(["value"])


class StaffForm(AddressForm):
    role = forms.ChoiceField(
        choices=Role, help_text="A reviewer reads applications and asks for changes. An administrator also decides."
    )
