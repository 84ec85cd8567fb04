// ICS 204, Assignment List.

#import "shared.typ": *

#let _place(form) = titled([3\.], grid(
  columns: (auto, 1fr),
  column-gutter: 4pt,
  row-gutter: 10pt,
  [*Branch:*], brief(form.branch),
  [*Division:*], brief(form.division),
  [*Group:*], brief(form.group),
  [*Staging Area:*], brief(form.staging_area),
))

#let _personnel(form) = grid(
  columns: (auto, 1.3fr, 1fr),
  column-gutter: 6pt,
  row-gutter: 7pt,
  align: (right + bottom, left + bottom, left + bottom),
  align(left)[*4\. Operations Personnel:*], underline[Name], underline[Contact Number(s)],
  [Operations Section Chief:], blank(form.operations_chief), blank(form.operations_contact),
  [Branch Director:], blank(form.branch_director), blank(form.branch_contact),
  [Division/Group Supervisor:], blank(form.supervisor), blank(form.supervisor_contact),
)

#let _resources(form) = listing(
  grid(
    columns: (auto, auto, 1fr, auto),
    column-gutter: (18pt, 4pt, 10pt),
    [*5\. Resources Assigned:*],
    if form.report_to != "" [Report to:],
    strong(brief(form.report_to)),
    if form.report_at != "" [Reporting time: *#form.report_at*],
  ),
  (92, 108, 34, 146, 160),
  (
    head(side: left)[Resource Identifier],
    head(side: left)[Leader],
    head(upright(align(left)[\# of \ Persons])),
    head(side: left)[Contact (e.g., phone, pager, radio frequency, etc.)],
    head(side: left)[Reporting Location, Special Equipment and Supplies, Remarks, Notes, Information],
  ),
  form.resources.map(row => (row.identifier, row.leader, row.persons, row.contact, row.notes)),
  share: 4,
  centered: (2,),
)

#let _contacts(form) = listing(
  [*8\. Communications* (radio and/or phone contact numbers needed for this assignment)*:*],
  (200, 340),
  (
    head(side: left)[Name/Function],
    head(side: left)[Primary Contact: indicate cell, pager, or radio (frequency/system/channel)],
  ),
  form.contacts.map(row => (row.function, joined("; ", if row.channel != "" { "Radio: " + row.channel }, row.phone))),
  share: 1.5,
)

#let ics204(period, form) = context {
  let whole = boxes(
    (150pt, 1fr, 160pt),
    incident-name,
    titled([2\. Operational Period:], period-times(period)),
    grid.cell(rowspan: 2, _place(form)),
    grid.cell(colspan: 2, _personnel(form)),
  )
  // Blocks 3 and 4 say whose list a further page belongs to, so they repeat unless they would crowd it.
  let repeats = measure(whole, width: 8.5in - 2 * margin).height < 220pt
  sheet(
    [ASSIGNMENT LIST (ICS 204)],
    joined(": ", "ICS 204, Assignment List", form.name),
    if repeats { whole } else { period-head(period) },
    foot([ICS 204], prepared(9, form)),
    _ => {
      if not repeats { boxes((1fr,), _place(form), _personnel(form)) }
      _resources(form)
      prose([*6\. Work Assignments:*], form.work, share: 3.5)
      prose([*7\. Special Instructions:*], form.instructions, share: 2)
      _contacts(form)
    },
  )
}
