"""The checklist: which of its questions a project must answer, and what the answers come to."""

from collections.abc import Iterator

from hydraulics.criteria.enclosures import is_sunken_crawlspace
from hydraulics.criteria.findings import Criterion, Finding, Outcome, cite
from hydraulics.criteria.improvement import is_built
from hydraulics.criteria.rise import rise_binds
from hydraulics.rules.checklist import CHECKLIST, Item
from hydraulics.rules.provisions import Provisions
from hydraulics.study.document import Study
from hydraulics.study.floods import NormalDepthFlood
from hydraulics.study.results import Results


def checklist_for(study: Study) -> dict[str, Item]:
    site, flood = study.site, study.flood
    rules = study.provisions_in_force
    built, others = [each for each in study.buildings if is_built(each, rules)], study.other_works
    circumstances = {
        study.rules: True,
        "zone-a": site.zone == "A",
        "shallow-flooding": site.zone in ("AO", "AH"),
        "several-lots": site.lots > 1,
        "building": built,
        "structure": built or any(each.obstructs for each in others),
        "equipment": built or any(each.has_equipment for each in others),
        "movable-work": any(each.kind in ("tank", "solar", "open-shed", "storage") for each in others),
        "sunken-crawlspace": any(
            is_sunken_crawlspace(building, each, rules) for building in built for each in building.all_enclosures
        ),
        "manufactured-home": any(each.is_mobile for each in built),
        "factory-made": any(each.is_mobile or each.factory_built for each in built),
        "piers": any(each.on_piers for each in built),
        "administrative-floodway": isinstance(flood, NormalDepthFlood) and flood.floodway,
        "rise-limited": study.site_sections
        and site.mapped_floodway not in ("inside", "outside")
        and rise_binds(site, rules),
        "watercourse": site.alters_watercourse,
        "lomr-f": site.purpose == "lomr-f",
        "road-crossing": site.project == "road-crossing",
    }
    holding = {name for name, holds in circumstances.items() if holds}
    return {key: item for key, item in CHECKLIST.items() if item.when <= holding}


def check_checklist(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    items, answers = checklist_for(study), study.site.paperwork.checklist
    unanswered, unsupported = [], []
    for key, item in items.items():
        if (given := answers.get(key)) is None:
            unanswered.append(item)
        elif given.answer == "no":
            criterion = Criterion(f"checklist-{key}", item.title, item.citation)
            yield criterion.fails(f"The applicant answers no to: {item.statement}", "Put it right, and answer again.")
        elif item.evidence and not (given.note or given.attachment):
            unsupported.append(item)
    objections = [
        (Outcome.NOT_CHECKED, f"{words}: {'; '.join(item.title.lower() for item in lacking)}.", remedy)
        for lacking, words, remedy in (
            (unanswered, "Not answered", "Answer the checklist."),
            (unsupported, "No evidence is given", "Attach it, or say where it is."),
        )
        if lacking
    ]
    citation = cite(*(item.citation for item in unanswered + unsupported or items.values()))
    yield Criterion("checklist", "Checklist", citation).weigh(
        objections, "The applicant has answered every question. The answers are statements, for the official to weigh."
    )
