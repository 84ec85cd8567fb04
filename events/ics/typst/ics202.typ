// ICS 202, Incident Objectives.

#import "shared.typ": *

#let _included(period, form) = {
  let ticks(..items) = stack(spacing: 4pt, ..items.pos().map(((label, on)) => tick(on, label: label)))
  let others = form.attachments.map(row => row.name)
  others += ("",) * calc.max(0, 4 - others.len())
  grid(
    columns: (80pt, 190pt, 1fr),
    inset: (left: 6pt),
    ticks(
      ("ICS 203", true),
      ("ICS 204", period.at("204").len() > 0),
      ("ICS 205", true),
      ("ICS 205A", form.has_205a),
      ("ICS 206", period.at("206") != none),
    ),
    ticks(
      ("ICS 207", form.has_207),
      ("ICS 208", period.at("208") != none),
      ("Map/Chart", sketch != none),
      ("Weather Forecast/Tides/Currents", form.has_weather),
    ),
    grid(
      columns: (14pt, 1fr),
      row-gutter: 4pt,
      grid.header(grid.cell(colspan: 2, underline[Other Attachments:])),
      ..others.map(name => (tick(name != ""), blank(name))).flatten(),
    ),
  )
}

#let ics202(period, number) = {
  let form = period.at("202")
  sheet(
    [INCIDENT OBJECTIVES (ICS 202)],
    "ICS 202, Incident Objectives",
    period: "Period " + str(number) + ": " + period.from.join(" ") + " to " + period.to.join(" "),
    period-head(period),
    foot([ICS 202], prepared(7, form), signature([*8\. Approved by Incident Commander:*], form.approved_by)),
    _ => {
      prose([*3\. Objective(s):*], form.objectives, share: 7)
      prose([*4\. Operational Period Command Emphasis:*], form.emphasis, share: 3)
      prose([General Situational Awareness], form.awareness, share: 2, stroke: thin)
      safety-plan(5, form, [Approved Site Safety Plan(s) Located at:])
      block(breakable: form.attachments.len() > 4, prose(
        [*6\. Incident Action Plan* (the items checked below are included in this Incident Action Plan)*:*],
        _included(period, form),
      ))
    },
  )
}
