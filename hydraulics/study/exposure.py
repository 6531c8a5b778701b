"""The base flood at a building or a fill, read from the profile beside it."""

from collections.abc import Sequence

from hydraulics.sections.flow import Flow
from hydraulics.sections.velocity import LocalFlow, local_flow
from hydraulics.study.layout import Footprint, Layout
from hydraulics.study.results import Exposure, SectionResult
from hydraulics.study.works import Building, Work

_PLACE_IT = "Place it at a cross section, within the surveyed reach."
_SLIVER = 0.01
_BESIDE_FT = 1.0  # how far outside a wall or a toe the passing flow is read


def exposure_on_reach(layout: Layout, work: Work, results: Sequence[SectionResult], split: str) -> Exposure:
    footprint = layout.footprint(work)
    if footprint is None:
        return Exposure(name=work.name, unknown_because="It has not been placed at a cross section.", remedy=_PLACE_IT)
    if not 0 <= round(footprint.upstream_ft, 2) <= round(layout.distances_ft[0], 2):
        cause = "Its upstream edge is beyond the surveyed reach, and a profile is not extrapolated."
        return Exposure(name=work.name, unknown_because=cause, remedy=_PLACE_IT)

    if what := next(filter(None, (results[index].not_computed for index in layout.beside(footprint))), ""):
        cause = f"The flood here rests on what FloodReview does not compute: {what.rstrip('.')}."
        return Exposure(name=work.name, unknown_because=cause, remedy="An engineer must check it in HEC-RAS.")

    natural = [[result.existing for result in results]]
    if any(result.proposed for result in results):
        natural.append([result.proposed or result.existing for result in results])
    encroached = [result.floodway.flow for result in results if result.floodway]

    def highest_ft(flows: list[Flow], figure: str) -> float:
        return float(layout.along([getattr(flow, figure) for flow in flows], footprint).max())

    bfe_ft = max(highest_ft(flows, "flood_wse_ft") for flows in natural)
    fast = [
        flows
        for flows in (*natural, encroached)
        if flows and any(flows[index].regime != "subcritical" for index in layout.beside(footprint))
    ]
    along_stream = Exposure(
        name=work.name,
        bfe_ft=bfe_ft,
        encroached_wse_ft=highest_ft(encroached, "flood_wse_ft") if encroached else None,
        eg_ft=max((highest_ft(flows, "eg_ft") for flows in fast), default=None),
        between_sections=footprint.downstream_ft > 0 and footprint.upstream_ft < layout.distances_ft[0],
    )
    if footprint.span_ft is None:
        return along_stream

    left, right = footprint.span_ft
    banks = layout.sections[footprint.index].banks_ft
    local = _worst_local_flow(layout, work, results, split)
    across_stream = {
        "depth_ft": local.depth_ft,
        "velocity_fps": local.velocity_fps,
        "in_channel": banks is not None and left < banks[1] and right > banks[0],
        "on_fill": _pad_under(layout, work, footprint) if isinstance(work, Building) else None,
    }
    return along_stream.model_copy(update=across_stream | _clearances(layout, footprint, results))


def _worst_local_flow(layout: Layout, work: Work, results: Sequence[SectionResult], split: str) -> LocalFlow:
    """Over the footprint today, and past its sides once it is built, on every section that it stands on."""
    flows = []
    for index, result in enumerate(results):
        if span := layout.span_on(work, index):
            survey = layout.sections[index]
            conditions = [(survey.section(split), result.existing, 0.0)]
            if result.proposed:
                built = survey.section(split, layout.built(index, result.proposed.eg_ft))
                conditions.append((built, result.proposed, _BESIDE_FT))
            for section, flow, margin in conditions:
                # Stay on the work's own side of a bank: the channel's flow is not the flow at its wall.
                left = max([span[0] - margin, *(bank for bank in section.channel_ft if bank <= span[0])])
                right = min([span[1] + margin, *(bank for bank in section.channel_ft if bank >= span[1])])
                # Supercritical flow is fastest at its own depth, and deepest at the flood elevation.
                flows += [local_flow(section, flow.q_cfs, z, left, right) for z in {flow.wse_ft, flow.flood_wse_ft}]
    return LocalFlow(depth_ft=max(f.depth_ft for f in flows), velocity_fps=max(f.velocity_fps for f in flows))


def _clearances(layout: Layout, footprint: Footprint, results: Sequence[SectionResult]) -> dict[str, float]:
    floodways = [result.floodway for result in results if result.floodway]
    if not floodways or footprint.span_ft is None:
        return {}
    own, centers = floodways[footprint.index], layout.centers_ft
    left, right = footprint.span_ft
    shifts = centers[footprint.index] - centers
    lefts = layout.along([f.left_ft + shift for f, shift in zip(floodways, shifts, strict=True)], footprint)
    rights = layout.along([f.right_ft + shift for f, shift in zip(floodways, shifts, strict=True)], footprint)
    return {
        "floodway_clearance_ft": max(own.left_ft - right, left - own.right_ft),
        "between_clearance_ft": float(max(lefts.min() - right, left - rights.max())),
    }


def _pad_under(layout: Layout, work: Work, building: Footprint) -> str | None:
    """The pad whose footprint holds the whole of a building's."""
    for fill in layout.study.fills:
        pad, span = layout.footprint(fill), layout.span_on(fill, building.index)
        # Stations give only the block around each, and a pad that is turned or notched does not fill its block.
        if fill.shape and work.shape and work.shape.difference(fill.shape).area > _SLIVER * work.shape.area:
            continue
        if fill.building_pad and pad and span and building.span_ft:
            across = span[0] <= building.span_ft[0] and building.span_ft[1] <= span[1]
            if across and pad.downstream_ft <= building.downstream_ft and building.upstream_ft <= pad.upstream_ft:
                return fill.name
    return None
