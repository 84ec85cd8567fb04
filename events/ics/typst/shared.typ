// The pieces that every form is made of.

#let (plan, stamp, sketch, briefing_only) = json(bytes(sys.inputs.given))

#let thin = 0.5pt
#let heavy = 1.5pt
#let margin = 36pt
#let padding = (x: 5pt, y: 4pt)
#let state = if stamp.superseded { "SUPERSEDED" } else if stamp.draft { "DRAFT" }

#let joined(between, ..parts) = parts.pos().filter(part => part not in ("", none)).join(between, default: "")

// No line breaks before closing punctuation, even after a space, so a row of dots counts as one word.
#let _word = regex("[^ \n]+( +[!?.,:;/)\\]}]+)*|[ \n]+")

// What someone typed. A word too wide for its place may break between any two letters.
// Measuring is slow, so it is skipped where `letters` of any kind are known to fit.
#let entry(value, letters: 2) = if value.len() <= letters { value } else {
  layout(room => {
    let typed = value.replace("\t", "    ")
    let safe = calc.max(1, calc.floor(room.width / text.size))
    if typed.len() <= safe { return typed }
    for (text: word) in typed.matches(_word) {
      let fits = word.len() <= safe or word.trim() == "" or measure(word).width <= room.width
      if fits { word } else { word.clusters().join(box()) }
    }
  })
}

// For the head and foot, which must leave room for the rest of the page.
#let brief(value) = {
  text(size: if value.len() > 120 { 6.5pt } else if value.len() > 48 { 8pt } else { 1em }, entry(value))
}

#let tick(on, label: none) = box({
  box(width: 9pt, height: 9pt, baseline: 1.5pt, stroke: 0.6pt, if on {
    place(center + horizon, text(size: 8pt, weight: "bold", top-edge: "cap-height", bottom-edge: "baseline")[X])
  })
  if label != none [#h(1pt) #label]
})

#let choice(value, options, between: h(6pt)) = options.map(each => tick(value == each, label: each)).join(between)

#let on-line(body) = block(width: 100%, stroke: (bottom: thin), inset: (x: 2pt), outset: (bottom: 1pt), {
  if body in ("", none) { hide[x] } else { body }
})
#let blank(value) = on-line(if value != "" { brief(value) })

#let upright(body) = rotate(-90deg, reflow: true, body)

// A block of free text. It takes `share` of what is left of the page, and its title repeats where it runs over.
#let prose(title, value, share: 0, stroke: heavy) = {
  grid(
    columns: 100%,
    grid.hline(stroke: stroke),
    grid.header(grid.cell(inset: padding, title)),
    grid.cell(inset: (x: padding.x, bottom: padding.y), if type(value) != str { value } else if value == "" {
      v(1em)
    } else { entry(value) }),
  )
  if share > 0 { v(share * 1fr) }
}

// A row stays on one page, unless it might be too tall for one.
#let cells(row, widths) = {
  let tall = row.zip(widths).any(((value, width)) => type(value) == str and value.len() * 9 > (width - 8) * 20)
  for (value, width) in row.zip(widths) {
    (table.cell(breakable: tall, if type(value) == str { entry(value, letters: (width - 8) / 9) } else { value }),)
  }
}

#let _empty-rows(widths, empty, height, share, aligned) = block(width: 100%, height: share * 1fr, layout(room => {
  let count = calc.max(1, calc.floor(room.height / height))
  let row = if empty == none or room.height < height { widths.map(_ => none) } else { empty }
  table(
    columns: widths.map(width => width * 1fr),
    rows: (room.height / count,) * count,
    inset: (x: 4pt, y: 0pt),
    align: aligned.map(side => side + horizon),
    ..row * count,
  )
}))

// A block that is a table, with empty rows for its `share` of what is left of the page. `widths` are in points.
#let listing(title, widths, heads, rows, share: 1, height: 17pt, empty: none, centered: ()) = {
  let aligned = range(widths.len()).map(column => if column in centered { center } else { left })
  let rows = if rows.len() > 0 { rows } else if empty != none { (empty,) } else { (widths.map(_ => hide[x]),) }
  set text(size: 9pt)
  table(
    columns: widths.map(width => width * 1fr),
    inset: (x: 4pt, y: 4pt),
    align: aligned,
    table.hline(stroke: heavy),
    table.header(table.cell(colspan: widths.len(), align: left, inset: padding, text(size: 9.5pt, title)), ..heads),
    ..rows.map(row => cells(row, widths)).flatten(),
  )
  _empty-rows(widths, empty, height, share, aligned)
}

#let head(body, side: center, ..options) = table.cell(align: side + bottom, inset: (x: 3pt, y: 3pt), ..options, body)

#let boxes(columns, ..blocks) = grid(columns: columns, inset: padding, align: top, stroke: heavy, ..blocks)
#let titled(title, body) = stack(spacing: 4pt, strong(title), body)
#let incident-name = titled([1\. Incident Name:], brief(plan.name))

#let period-times(period) = grid(
  columns: (auto, auto),
  column-gutter: 12pt,
  row-gutter: 4pt,
  [Date From: #period.from.at(0)], [Date To: #period.to.at(0)],
  [Time From: #period.from.at(1)], [Time To: #period.to.at(1)],
)

#let period-head(period) = boxes(
  (1fr, 334pt),
  incident-name,
  grid(columns: 2, column-gutter: 6pt, [*2\. Operational Period:*], period-times(period)),
)

#let signature(title, name, position: none) = block(width: 100%, inset: padding, stroke: (top: heavy), {
  let held = if position != none { ([Position/Title:], blank(position)) } else { () }
  grid(
    columns: (auto, 1.25fr, ..if position != none { (auto, 1fr) }, auto, 98pt),
    column-gutter: 3pt,
    align: bottom,
    [#title #h(3pt) Name:], blank(name), ..held,
    [Signature:], on-line(if stamp.signed { text(size: 8.5pt, emph[Submitted in Watchdesk]) }),
  )
})

#let prepared(number, form) = signature([*#number. Prepared by:*], form.prepared_by, position: form.prepared_title)

#let foot(name, ..signatures) = {
  signatures.pos().join()
  let named = (strong(name), ..if not briefing_only { (strong[IAP Page #context here().page()],) })
  grid(
    columns: (..named.map(_ => 216pt / named.len()), auto, 1fr),
    inset: padding,
    ..named.map(grid.cell.with(stroke: heavy)),
    [Date/Time:], blank(joined(" ", ..stamp.prepared)),
  )
}

#let safety-plan(number, form, at) = block(width: 100%, inset: padding, stroke: (top: heavy), breakable: false, {
  [*#number. Site Safety Plan Required?* #h(4pt) #choice(form.safety_plan_required, ("Yes", "No"))]
  v(5pt)
  grid(columns: (auto, 1fr), column-gutter: 5pt, pad(left: 10.5pt, strong(at)), entry(form.safety_plan_at))
})

#let watermark = if state != none {
  place(center + horizon, rotate(-45deg, text(size: if stamp.superseded { 88pt } else { 140pt }, fill: luma(228), {
    box(width: 800pt, strong(state))
  })))
}

#let version = if stamp.version > 0 { "Version " + str(stamp.version) }

#let page-line = pad(top: 6pt, text(size: 8pt, grid(
  columns: (1fr, auto),
  joined(" · ", if state != none { strong(state) }, version, if plan.sample { "Generated sample" }),
  context [Page #here().page() of #counter(page).final().first()],
)))

// One form, on as many pages as it needs. `body` is given the height between the head and the foot.
// `listed` is its line in the contents, under `period` if it is the first of one.
#let sheet(title, listed, head, foot, body, flipped: false, period: none) = context {
  let (width, height) = if flipped { (11in, 8.5in) } else { (8.5in, 11in) }
  let inner = width - 2 * margin
  let (above, below) = (head, foot).map(part => measure(part, width: inner).height)
  let (frame-top, frame-bottom) = (margin + 14pt, margin + 6pt)
  let frame = height - frame-top - frame-bottom
  page(
    flipped: flipped,
    margin: (x: margin, top: frame-top + above, bottom: frame-bottom + below),
    header-ascent: 0pt,
    footer-descent: 0pt,
    background: watermark,
    foreground: place(top + left, dx: margin, dy: frame-top, rect(width: inner, height: frame, stroke: heavy)),
    header: {
      context {
        let begins = query(heading).any(each => each.location().page() == here().page())
        align(center, [#text(size: 13pt, strong(title))#if not begins [ (continued)]])
      }
      v(4pt)
      head
    },
    footer: foot + page-line,
    {
      if period != none { place(heading(level: 1, period)) }
      place(heading(level: if listed.starts-with("ICS") and not briefing_only { 2 } else { 1 }, listed))
      body(frame - above - below)
    },
  )
}
