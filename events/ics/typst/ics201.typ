// ICS 201, Incident Briefing.

#import "shared.typ": *
#import "map.typ": drawing

#let _post(title, name, least: 30pt) = {
  let words = align(center, titled(text(size: 8.5pt, title), brief(name)))
  block(stroke: 0.75pt, inset: (x: 2pt, y: 4pt), breakable: false, grid(columns: (0pt, 1fr), v(least), words))
}

#let _chart(form) = {
  let (across, down) = (line(length: 100%, stroke: 0.75pt), (left: 0.75pt))
  let staff = (
    ([Liaison Officer], form.liaison_officer),
    ([Safety Officer], form.safety_officer),
    ([Public Information Officer], form.information_officer),
  )
  let chiefs = (
    ([Operations Section Chief], form.operations_chief),
    ([Planning Section Chief], form.planning_chief),
    ([Logistics Section Chief], form.logistics_chief),
    ([Finance/Admin Section Chief], form.finance_chief),
  )
  grid(columns: (1fr, 170pt, 1fr), none, _post([Incident Commander(s)], form.commanders, least: 44pt))
  grid(
    columns: (50%, 50pt, 170pt),
    align: horizon,
    ..for (title, name) in staff { (none, grid.cell(stroke: down, across), pad(y: 3pt, _post(title, name))) },
  )
  grid(
    columns: (1fr,) * 8,
    rows: (8pt, 14pt, auto),
    grid.vline(x: 4, end: 1, stroke: 0.75pt),
    grid.hline(y: 1, start: 1, end: 7, stroke: 0.75pt),
    ..(1, 3, 5, 7).map(x => grid.vline(x: x, start: 1, end: 2, stroke: 0.75pt)),
    ..(none,) * 16,
    ..chiefs.map(((title, name)) => grid.cell(colspan: 2, pad(x: 3pt, _post(title, name)))),
  )
}

#let _page(form, number, listed, body) = sheet(
  [INCIDENT BRIEFING (ICS 201)],
  listed,
  boxes(
    (1.4fr, 1fr, 170pt),
    incident-name,
    titled([2\. Incident Number:], brief(stamp.number)),
    titled([3\. Date/Time Initiated:], [Date: #plan.initiated.at(0) #h(12pt) Time: #plan.initiated.at(1)]),
  ),
  foot([ICS 201, Page #number], prepared(6, form)),
  body,
)

#let ics201(form) = {
  _page(form, 1, "Map and situation", room => {
    prose(
      [*4\. Map/Sketch* (include sketch, showing the total area of operations, the incident site/area, impacted and
        threatened areas, overflight results, trajectories, impacted shorelines, or other graphics depicting
        situational status and resource assignment)*:*],
      drawing(room - 48pt),
      share: if sketch == none { 3 } else { 0 },
    )
    prose(
      [*5\. Situation Summary and Health and Safety Briefing* (for briefings or transfer of command)*:* Recognize
        potential incident Health and Safety Hazards and develop necessary measures (remove hazard, provide personal
        protective equipment, warn people of the hazard) to protect responders from those hazards.],
      form.situation,
      share: 1,
    )
  })
  _page(form, 2, "Objectives and actions", _ => {
    prose([*7\. Current and Planned Objectives:*], form.objectives, share: 1)
    listing(
      [*8\. Current and Planned Actions, Strategies, and Tactics:*],
      (72, 468),
      (head(side: left)[Time:], head(side: left)[Actions:]),
      form.actions.map(row => (row.time, row.action)),
      share: 2,
    )
  })
  _page(form, 3, "Organization", _ => {
    prose([*9\. Current Organization* (fill in additional organization as appropriate)*:*], {
      v(8pt)
      _chart(form)
      if form.positions.len() > 0 {
        v(18pt)
        pad(x: 3pt, table(
          columns: (1fr, 1fr),
          inset: padding,
          table.header([*Position*], [*Name*]),
          ..form.positions.map(row => cells((row.position, row.name), (260, 260))).flatten(),
        ))
      }
    })
  })
  _page(form, 4, "Resources", _ => listing(
    [*10\. Resource Summary:*],
    (118, 68, 72, 52, 22, 208),
    ([Resource], [Resource \ Identifier], [Date/Time \ Ordered], [ETA], upright[Arrived]).map(head)
      + (head[Notes (location/assignment/status)],),
    form.resources.map(row => (row.resource, row.identifier, row.ordered, row.eta, tick(row.arrived), row.notes)),
    empty: (none, none, none, none, tick(false), none),
    centered: (4,),
  ))
}
