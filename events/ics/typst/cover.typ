// The cover, with the contents.

#import "shared.typ": *

#let _facts = (
  ("When", plan.when),
  ("Where", plan.location),
  ("Event IC", plan.commander),
  ("Contact", plan.contact),
  ("Units", plan.units.join(", ", default: "")),
  ("Status", joined(". ", version, stamp.status)),
).filter(((_, value)) => value != "")

#let _line(each) = link(each.location(), grid(
  columns: (1fr, 22pt),
  inset: (y: 2pt),
  align: (left, right + bottom),
  stroke: (bottom: (paint: luma(150), thickness: thin, dash: "dotted")),
  entry(each.body.text), str(each.location().page()),
))

#let _contents = context {
  let (map, ..rest) = query(heading)
  let periods = ()
  for each in rest {
    if each.level == 1 { periods.push(block(sticky: true, inset: (bottom: 2pt), strong(each.body))) } else {
      periods.last() += _line(each)
    }
  }
  _line(map)
  v(10pt)
  set text(size: if periods.len() > 1 { 8.5pt } else { 9.5pt })
  grid(columns: (1fr,) * calc.clamp(periods.len(), 1, 2), column-gutter: 16pt, row-gutter: 10pt, ..periods)
}

#let cover = page(
  margin: (x: margin + 20pt, y: margin + 34pt),
  background: watermark,
  foreground: place(top + left, dx: margin, dy: margin, {
    rect(width: 8.5in - 2 * margin, height: 11in - 2 * margin - 6pt, stroke: heavy)
  }),
  footer-descent: 28pt,
  footer: pad(x: -20pt, page-line),
  {
    align(center, {
      text(size: 14pt, entry(plan.department))
      v(16pt)
      block(text(size: 28pt, strong[INCIDENT ACTION PLAN]))
      v(14pt)
      text(size: if plan.name.len() > 80 { 14pt } else { 20pt }, strong(entry(plan.name)))
      let notices = joined(" · ", state, if plan.sample { "Generated sample" })
      if notices != "" {
        v(12pt)
        block(stroke: 1pt, inset: (x: 10pt, y: 5pt), text(size: 11pt, strong(notices)))
      }
    })
    v(18pt)
    text(size: 11pt, grid(
      columns: (72pt, 1fr),
      inset: (y: 5pt),
      stroke: (bottom: thin),
      grid.hline(stroke: heavy),
      .._facts.map(((name, value)) => (strong(name), entry(value))).flatten(),
    ))
    v(18pt)
    block(sticky: true, inset: (bottom: 6pt), text(size: 12pt, strong[Contents]))
    _contents
  },
)
