// ICS 203, Organization Assignment List. Each half runs on by itself.

#import "shared.typ": *

#let _HALF = 270
#let _SIZE = 8.5pt

#let _row(label, ..values, typed: false) = {
  let values = values.pos()
  let span = if values.len() == 1 { 2 } else { 1 }
  let cell = table.cell.with(breakable: (label, ..values).any(value => value.len() > 60))
  (cell(align: right, if label == "" { hide[x] } else if typed { entry(label) } else { label }),)
  values.map(value => cell(colspan: span, entry(value)))
}

#let _band(label, name: none) = {
  let cell = table.cell.with(fill: luma(200))
  if name == none { (cell(colspan: 3, strong(label)),) } else {
    (cell(align: right, strong(label)), cell(colspan: 2, strong(entry(name))))
  }
}

#let _section(title, ..rows, heads: (), label: 96pt) = table(
  columns: (label, 1fr, 1fr),
  table.hline(stroke: heavy),
  table.header(table.cell(colspan: 3, strong(title)), ..heads),
  ..rows.pos().flatten(),
)

#let _left(form, spare) = {
  let (commanders, specialists) = (calc.min(2, calc.quo(spare, 4)), calc.quo(spare, 3))
  let named = form.specialists.map(row => joined(": ", row.specialty, row.name))
  _section(
    [3\. Incident Commander(s) and Command Staff:],
    _row("IC/UCs", form.commanders),
    _row("", "") * commanders,
    _row("Deputy", form.deputy),
    _row("Safety Officer", form.safety_officer),
    _row("Public Info. Officer", form.information_officer),
    _row("Liaison Officer", form.liaison_officer),
  )
  _section(
    [4\. Agency/Organization Representatives:],
    heads: ([Agency/Organization], table.cell(colspan: 2)[Name]),
    form.representatives.map(row => _row(row.agency, row.name, typed: true)),
    _row("", "") * (spare - commanders - specialists + int(form.representatives.len() == 0)),
  )
  _section(
    [5\. Planning Section:],
    _row("Chief", form.planning_chief),
    _row("Deputy", form.planning_deputy),
    _row("Resources Unit", form.resources_unit),
    _row("Situation Unit", form.situation_unit),
    _row("Documentation Unit", form.documentation_unit),
    _row("Demobilization Unit", form.demobilization_unit),
    _row("Technical Specialists", named.at(0, default: "")),
    named.slice(calc.min(1, named.len())).map(name => _row("", name)),
    _row("", "") * specialists,
  )
  _section(
    [6\. Logistics Section:],
    _row("Chief", form.logistics_chief),
    _row("Deputy", form.logistics_deputy),
    _band[Support Branch],
    _row("Director", form.support_director),
    _row("Supply Unit", form.supply_unit),
    _row("Facilities Unit", form.facilities_unit),
    _row("Ground Support Unit", form.ground_support_unit),
    _band[Service Branch],
    _row("Director", form.service_director),
    _row("Communications Unit", form.communications_unit),
    _row("Medical Unit", form.medical_unit),
    _row("Food Unit", form.food_unit),
  )
}

// A division is under the first branch of its name, if any.
#let _owner(form, division) = form.branches.position(row => row.key != "" and row.key == division.key)
#let _divisions(form, owner) = {
  form.divisions.filter(row => _owner(form, row) == owner).map(row => _row("Division/Group", row.name, row.supervisor))
}

#let _branches(form, spare) = {
  let branches = form.branches
  // Spare rows become FEMA's three branches first, and then empty divisions.
  let added = calc.max(0, calc.min(3 - branches.len(), calc.quo(spare, 6)))
  branches += ((branch: "", director: "", deputy: ""),) * added
  let rest = spare - 3 * added
  for (index, branch) in branches.enumerate() {
    _band([Branch], name: branch.branch)
    _row("Branch Director", branch.director)
    _row("Deputy", branch.deputy)
    _divisions(form, index)
    _row("Division/Group", "", "") * calc.quo(rest + index, branches.len())
  }
  if branches.len() == 0 { _row("Division/Group", "", "") * rest }
}

#let _right(form, spare) = {
  _section(
    [7\. Operations Section:],
    label: 82pt,
    _row("Chief", form.operations_chief),
    _row("Deputy", form.operations_deputy),
    _row("Staging Area", form.staging_area),
    _divisions(form, none),
    _branches(form, spare),
    _band[Air Operations Branch],
    _row("Air Ops Branch Dir.", form.air_director),
  )
  _section(
    [8\. Finance/Administration Section:],
    label: 82pt,
    _row("Chief", form.finance_chief),
    _row("Deputy", form.finance_deputy),
    _row("Time Unit", form.time_unit),
    _row("Procurement Unit", form.procurement_unit),
    _row("Comp/Claims Unit", form.claims_unit),
    _row("Cost Unit", form.cost_unit),
  )
}

#let ics203(period) = {
  let form = period.at("203")
  sheet(
    [ORGANIZATION ASSIGNMENT LIST (ICS 203)],
    "ICS 203, Organization Assignment List",
    period-head(period),
    foot([ICS 203], prepared(9, form)),
    room => {
      // Every line is one row high, wrapped or not, so that the halves stay level and end at the foot.
      let rows = calc.floor(room / 14.5pt)
      let row = (room - 0.1pt) / rows
      set text(size: _SIZE)
      set par(leading: row - _SIZE)
      set table(inset: (x: 4pt, y: (row - _SIZE) / 2))
      let filled(half) = context {
        let used = int(calc.round(measure(half(form, 0), width: _HALF * 1pt).height / row))
        half(form, calc.max(0, rows - used))
      }
      grid(columns: (1fr, 1fr), filled(_left), grid.vline(stroke: heavy), filled(_right))
    },
  )
}
