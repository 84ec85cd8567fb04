// Draws the map that sketch.py lays out.

#import "shared.typ": *

#let _ink = rgb("#9b1c1c")
#let _points(pair) = pair.map(value => value * 1pt)
#let _at((x, y), body) = place(top + left, dx: x * 1pt, dy: y * 1pt, body)

#let _shape(rings) = place(top + left, curve(
  fill: _ink.transparentize(86%),
  fill-rule: "even-odd",
  stroke: (paint: _ink, thickness: 1.75pt, join: "round"),
  ..for ring in rings {
    let (first, ..rest) = ring.map(_points)
    (curve.move(first), ..rest.map(at => curve.line(at)), curve.close(mode: "straight"))
  },
))

#let _pointer = polygon(fill: black, (5pt, 0pt), (9pt, 10pt), (5pt, 8pt), (1pt, 10pt))
#let _house = square(size: 8pt, fill: black)

#let _station(station) = {
  let mark = if station.bearing == none { _house } else { rotate(station.bearing * 1deg, _pointer) }
  _at(station.at.map(value => value - 5), box(width: 10pt, height: 10pt, align(center + horizon, mark)))
  _at(station.label_at, box(fill: white, inset: 1.5pt, text(size: 8.5pt, strong(station.label))))
}

#let _north = stack(
  spacing: 2pt,
  box(width: 14pt, align(center, strong[N])),
  polygon(fill: black, (7pt, 0pt), (14pt, 26pt), (7pt, 20pt), (0pt, 26pt)),
)

#let _bar(bar) = box(width: bar.length * 1pt, text(size: 8pt, stack(
  spacing: 2pt,
  grid(columns: (1fr, auto), [0], bar.label),
  grid(columns: (1fr,) * 4, rows: 4pt, stroke: thin, fill: (x, _) => if calc.even(x) { black } else { white }),
)))

#let _map() = block(width: sketch.width * 1pt, height: sketch.height * 1pt, stroke: thin, {
  sketch.shapes.map(_shape).join()
  sketch.stations.map(_station).join()
  place(top + right, dx: -14pt, dy: 10pt, _north)
  place(bottom + left, dx: 12pt, dy: -10pt, _bar(sketch.bar))
})

// It shrinks, scale bar and all, where a long name leaves less `room`.
#let drawing(room) = if sketch == none { block[No bounds have been drawn for this event.] } else {
  block(breakable: false, {
    align(center, scale(calc.min(1, (room - 18pt).pt() / sketch.height) * 100%, reflow: true, _map()))
    v(5pt)
    let key = (
      [#box(rect(width: 14pt, height: 7pt, fill: _ink.transparentize(86%), stroke: _ink)) Event bounds],
      if sketch.stations.any(each => each.bearing == none) [#box(_house) Station],
      if sketch.stations.any(each => each.bearing != none) [#box(baseline: 2pt, _pointer) Station beyond the map],
    )
    text(size: 8pt, grid(columns: (1fr, auto), align: bottom, joined(h(14pt), ..key), [Center: #sketch.center]))
  })
}

#let map-page = sheet(
  [MAP OF THE EVENT BOUNDS],
  "Map of the event bounds",
  boxes((1fr, 1fr), titled([Incident Name:], brief(plan.name)), titled([Location:], brief(plan.location))),
  foot[Map],
  room => pad(6pt, drawing(room - 12pt)),
)
