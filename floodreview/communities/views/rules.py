from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from floodreview.accounts.models import SignedIn
from floodreview.communities import services
from floodreview.communities.access import administered, administers
from floodreview.communities.forms import AmendmentForm, CommunityForm
from floodreview.communities.models import Community
from floodreview.ui.forms import InputsForm, posted
from hydraulics.core.errors import DocumentError, InputError
from hydraulics.hydrology.envelope import EnvelopeCurve
from hydraulics.rules.provisions import DEFINITIONS, adopted, options, rule_set


def index(request: SignedIn) -> HttpResponse:
    return render(request, "communities/index.html", {"communities": Community.objects.all()})


def create(request: SignedIn) -> HttpResponse:
    if not request.user.is_operator:
        raise PermissionDenied("Only the person who set up this server may add a community.")
    form = CommunityForm(posted(request))
    if form.is_valid():
        return redirect(services.create_community(administrator=request.user, **form.cleaned_data))
    return render(request, "communities/create.html", {"form": form})


def detail(request: SignedIn, slug: str) -> HttpResponse:
    """The rules are open to every applicant; the staff list is for the administrator."""
    community = get_object_or_404(Community, slug=slug)
    in_force, offered = community.provisions(timezone.localdate()), options(community.rules)
    rules = [
        (name, definition, definition.show(rule.value), rule.citation, _can_tighten(community, name))
        for name, definition in DEFINITIONS.items()
        if name not in offered and (rule := in_force.get(name))
    ]
    choices = [
        (name, definition, in_force.get(name), (rule := adopted(in_force, name)) and definition.show(rule.value))
        for name, definition in DEFINITIONS.items()
        if name in offered
    ]
    amendments = list(community.amendments.select_related("entered_by").reverse())
    context = {
        "community": community,
        "rules": rules,
        "options": choices,
        "administers": administers(request.user, community),
        "staff": community.memberships.select_related("user").order_by("role", "user__name"),
        "amendments": amendments,
        "replaced": [each for each in amendments if any(each.gives_way_to(other) for other in amendments)],
    }
    return render(request, "communities/detail.html", context)


def _can_tighten(community: Community, name: str) -> bool:
    definition = DEFINITIONS[name]
    return bool(definition.stricter) and rule_set(community.rules)[name].value is not True


def amend(request: SignedIn, slug: str, name: str) -> HttpResponse:
    community = administered(request.user, slug)
    base, is_option = rule_set(community.rules).get(name), name in options(community.rules)
    if not is_option and (base is None or not DEFINITIONS[name].stricter):
        raise Http404
    definition = DEFINITIONS[name]
    form = AmendmentForm(definition, posted(request))
    if form.is_valid():
        try:
            amendment = services.amend(community=community, actor=request.user, name=name, **form.cleaned_data)
        except DocumentError as error:
            for problem in error.problems:
                form.add_error(str(problem.path[0]), problem.cause)
        except InputError as error:
            form.add_error("value", str(error))
        else:
            messages.success(request, f"{amendment}, from {amendment.effective}.")
            return redirect(community)
    context = {"community": community, "form": form, "definition": definition, "base": base, "is_option": is_option}
    return render(request, "communities/amend.html", context | {"minimum": base and definition.show(base.value)})


def envelope(request: SignedIn, slug: str) -> HttpResponse:
    community = administered(request.user, slug)
    form = InputsForm(EnvelopeCurve, request, stored=community.envelope_curve)
    if form.is_valid():
        community.envelope_curve = form.value.to_data()
        community.save(update_fields=["envelope_curve"])
        messages.success(request, "The envelope curve is saved.")
        return redirect(community)
    return render(request, "communities/envelope.html", {"community": community, "form": form})
