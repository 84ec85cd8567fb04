#let given = json(bytes(sys.inputs.given))
#let soft = rgb("526075")
#let causes = (staffing: rgb("e0a416"), apparatus: rgb("b3261e"), equipment: rgb("e58a80"), training: rgb("1a5fc9"), detail: rgb("7440b8"))
#let shades = ("f6f1e4", "f8dfa0", "f0b84a", "d97c26", "a8431a").map(rgb)

#set document(title: given.title)
#set text(font: "Arimo", size: 9.5pt, ligatures: false)
#set page(paper: "us-letter", margin: 0.7in, footer: context text(8pt, soft)[
  #given.department · #given.title #h(1fr) Page #counter(page).display("1 of 1", both: true)
])
#show heading: set text(11pt)
#show heading: set block(above: 16pt, below: 7pt)

#let figures(columns, headings, rows, left-last: false) = table(
  columns: columns,
  stroke: (_, y) => (bottom: if y == 0 { 0.7pt } else { 0.3pt + luma(200) }),
  inset: (x: 4pt, y: 3.6pt),
  align: (x, _) => if x == 0 or (left-last and x == headings.len() - 1) { left } else { right },
  table.header(..headings.map(each => text(8pt, soft, each))),
  ..rows.flatten().map(each => if each.starts-with("  ") { h(10pt) + each.trim() } else { each }),
)

#text(soft, given.department)
#v(-4pt)
#text(18pt, weight: "bold")[Unit production: #given.title]

#text(11pt, given.answer.join(" "))

#grid(columns: (1fr,) * 4, gutter: 8pt, ..given.headline.map(((name, value, under)) => block(
  width: 100%, inset: 8pt, radius: 4pt, fill: luma(244),
)[#name \ #text(16pt, weight: "bold", value) \ #text(8pt, soft, under)]))

= Share of hours lost each day, from 0 to #given.top%
#if given.trend.len() > 0 {
  grid(columns: (1fr,) * given.trend.len(), column-gutter: 2pt, row-gutter: 3pt, align: bottom + center,
    ..given.trend.map(((_, parts)) => box(height: 80pt, width: 100%, fill: luma(248), align(bottom, stack(dir: btt,
      ..parts.map(((kind, height)) => rect(width: 100%, height: height * 0.8pt, fill: causes.at(kind))))))),
    ..given.trend.map(((day, _)) => text(7pt, soft, day)))
  for (name, colour) in causes { box(square(size: 7pt, fill: colour)) + text(8pt)[ #name ] + h(8pt) }
}

= Primary unit hours
#figures((2fr, 1fr, 1fr, 1fr), ("", "Hours", "Of potential", "The period before"), given.hours)

= Units lost to staffing, on average, by weekday and hour
#grid(columns: (24pt,) + (1fr,) * 24, rows: 12pt, gutter: 1pt, align: horizon + center,
  [], ..range(24).map(hour => text(7pt, soft, str(hour))),
  ..given.heat.rows.map(((day, cells)) => (text(7pt, day.slice(0, 3)),) + cells.map(((units, shade)) => grid.cell(
    fill: shades.at(shade), if units != none { text(6pt, if shade > 3 { white } else { black }, str(calc.round(units, digits: 1))) },
  ))).flatten())

#pagebreak(weak: true)
= Response times
#figures((auto, auto, auto, auto, 1fr), ("", "Measured", "90th percentile", "Within the limit", "Left out"), given.measures, left-last: true)

= Stations, from the one that lost most
#figures((1fr,) * 9, ("Station", "Potential", "Produced", "Lost", "To staffing", "Unit reliability", "Staffing reliability", "Reports on time", "Hours restricted"), given.stations)
