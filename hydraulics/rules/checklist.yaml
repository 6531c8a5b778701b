# Matters that software cannot judge. `when` lists the circumstances, named in criteria/paperwork.py, that must all hold.
# An item with `evidence` counts only with an attachment, or a note of where the evidence is.
other-permits:
  title: Other permits
  statement: Every federal and state permit that the work needs, such as a Clean Water Act section 404 permit, is in hand, or none is needed.
  citation: 44 CFR 60.3(a)(2)
other-data:
  title: Existing flood data
  statement: No federal, state or other source has a flood elevation or floodway here that this study leaves out.
  citation: 44 CFR 60.3(b)(4)
  when: [zone-a]
nothing-lower:
  title: Nothing below the lowest floor
  statement: No building has a basement, crawlspace, garage or other enclosure below its lowest floor, except as entered.
  citation: 44 CFR 59.1, lowest floor
  when: [building]
anchoring:
  title: Anchoring
  statement: Each building and tank is anchored against floating, collapse and sliding.
  citation: 44 CFR 60.3(a)(3)(i)
  when: [building]
materials:
  title: Materials and methods
  statement: What the flood can reach is built of flood-resistant materials, by methods that limit damage.
  citation: 44 CFR 60.3(a)(3)(ii) and (iii)
  when: [building]
utilities:
  title: Equipment and utilities
  statement: Electrical, heating, cooling and plumbing equipment keeps floodwater out, and so does any water, sewer or septic system.
  citation: 44 CFR 60.3(a)(3)(iv), (a)(5) and (a)(6)
  when: [equipment]
crawlspace-drainage:
  title: Drainage of a crawlspace below grade
  statement: Each crawlspace that is below the ground outside drains after a flood.
  citation: FEMA Technical Bulletin 11 (unverified)
  when: [sunken-crawlspace]
kept-in-place:
  title: Tanks, sheds, panels and stored material
  statement: Each is anchored or otherwise kept from floating, collapsing or washing away in the base flood.
  citation: 44 CFR 60.3(a)(3)(i) and (a)(4)
  when: [movable-work]
subdivision:
  title: Subdivision layout
  statement: The layout limits flood damage, protects public utilities and provides drainage.
  citation: 44 CFR 60.3(a)(4)
  when: [several-lots]
drainage-paths:
  title: Drainage paths
  statement: On any slope, drainage paths lead floodwater around and away from the buildings.
  citation: 44 CFR 60.3(c)(11)
  when: [structure, shallow-flooding]
home-foundation:
  title: Manufactured home's foundation
  statement: Each manufactured home is tied to an anchored foundation, which is permanent unless it stands on piers in an existing park.
  citation: 44 CFR 60.3(b)(8), (c)(6) and (c)(12)
  when: [manufactured-home]
home-installation:
  title: Manufactured home's installation plan
  statement: An Arizona engineer has prepared a foundation plan for this site, to go to the state before installation.
  citation: A.A.C. R4-34-707
  when: [factory-made, arizona]
  evidence: true
pier-scour:
  title: Scour at piers
  statement: The design of the piers, piles or columns includes an analysis of scour and lateral force.
  citation: ADWR SSA 2-96, Floodway Fringe Encroachment Standards
  when: [piers, arizona]
  evidence: true
administrative-floodway:
  title: Use of the administrative floodway
  statement: The floodplain administrator has approved a Level 2 floodway, and the reach is generally uniform in section and slope.
  citation: ADWR SSA 2-96, Administrative Floodway Boundaries
  when: [administrative-floodway, arizona]
other-development:
  title: Other development
  statement: The rise from all other existing and expected development is in the model or entered with the site, or there is none.
  citation: 44 CFR 60.3(c)(10)
  when: [rise-limited]
watercourse-notice:
  title: Notice of altering a watercourse
  statement: Neighboring communities and the state's coordinating office have been notified, with copies to FEMA.
  citation: 44 CFR 60.3(b)(6)
  when: [watercourse]
  evidence: true
watercourse-capacity:
  title: Capacity of an altered watercourse
  statement: The altered watercourse will keep its capacity to carry floods.
  citation: 44 CFR 60.3(b)(7)
  when: [watercourse]
  evidence: true
reasonably-safe:
  title: Reasonably safe from flooding
  statement: The community has stated in writing that the filled site is reasonably safe from flooding, and the deed, plat and date of fill are on file.
  citation: 44 CFR 65.5(a)
  when: [lomr-f]
  evidence: true
crossing-design:
  title: Design of the crossing
  statement: The design has weighed fish passage, debris and ice, navigation, abrasion and corrosion, and buoyancy.
  citation: ITD Design Manual, appendix B, B.10.09
  when: [road-crossing, idaho]
