from typing import Any

from django import forms
from django.utils import timezone

from floodreview.accounts.forms import AddressForm
from floodreview.communities.base_maps import offered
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


class MapSettingsForm(forms.Form):
    public_lookup = forms.BooleanField(
        label="Let anyone look up an address, with no account",
        help_text="The public page shows the flood map, and the parcel numbers and addresses that you imported. "
        "It shows no owner's name, and nothing of any application.",
        required=False,
    )
    base_map = forms.ChoiceField(
        help_text="The picture under the zones and parcels. Each visitor's browser fetches it from its provider, "
        "who can then tell what area they look at. Every map works without one."
    )
    tiles_url = forms.CharField(
        label="Address of your tiles",
        help_text="Such as https://tiles.example.gov/{z}/{x}/{y}.png. Every visitor can read it.",
        required=False,
        max_length=500,
    )
    tiles_credit = forms.CharField(label="Credit for your tiles", required=False, max_length=200)

    def __init__(self, community: Community, data: Any) -> None:
        super().__init__(data, initial={name: getattr(community, name) for name in self.base_fields})
        field, names = self.fields["base_map"], {key: each.name for key, each in offered(community).items()}
        self.fields["base_map"] = choice_field(names, blank=None, help_text=field.help_text)


class StaffForm(AddressForm):
    role = forms.ChoiceField(
        choices=Role, help_text="A reviewer reads applications and asks for changes. An administrator also decides."
    )
