#let given = json(bytes(sys.inputs.given))
#let soft = rgb("526075")

#set document(title: "Challenge of the listing of Box " + given.box)
#set text(font: "Arimo", size: 10pt, ligatures: false)
#set page(paper: "us-letter", margin: 0.8in, footer: context text(8pt, soft)[
  Box #given.box · #if given.draft [*DRAFT* · ]#given.state #h(1fr) Page #counter(page).display("1 of 1", both: true)
])
// A very long word breaks rather than leave the page.
#show regex("\S{45}"): it => it + sym.zws
#show heading: set text(11pt)
#show heading: set block(above: 18pt, below: 8pt)

#let title(name, attachment) = {
  align(center)[#given.department \ #text(15pt, weight: "bold", name) \ #text(8pt, soft)[GO 03-12 Attachment #attachment]]
  line(length: 100%, stroke: 0.7pt)
}
#let facts(..pairs) = grid(columns: (auto, 1fr), column-gutter: 12pt, row-gutter: 8pt,
  ..pairs.pos().map(((name, value)) => (strong(name), value)).flatten())
#let ruled(columns, headings, rows, ..foot) = table(
  columns: columns, stroke: 0.4pt + luma(120), inset: 5pt,
  align: (x, _) => horizon + if x == 0 { left } else { right },
  fill: (_, y) => if y == 0 { luma(238) },
  table.header(..headings.map(each => text(8.5pt, weight: "bold", each))),
  ..rows.flatten(), ..foot.pos().map(strong),
)

#title("Inter-Office Memorandum", 1)
#facts(("Date", given.day), ("To", "Emergency Operations Command"), ("From", given.from), ("Re", "Challenge of Dispatch Listing"))
#line(length: 100%, stroke: 0.4pt)
#facts(("Box number", given.box), ("Mileage point", given.point), ("Box assignment listing", given.listing))
= Specifics of protest
#facts(("Company number", given.company), ("Total mileage", given.miles))
= General information
#given.grounds
#v(24pt)
#block(breakable: false, grid(columns: (3fr, 1.3fr), column-gutter: 24pt, row-gutter: 26pt,
  ..given.signatures.map(((role, name, day)) => (
    (if name != "" [#name, signed in Watchdesk], role + " signature"), (day, "Date"),
  ).map(((above, below)) => stack(spacing: 4pt, box(height: 12pt, align(bottom, above)), line(length: 100%, stroke: 0.5pt), text(8pt, below)))).flatten(),
))

#for sheet in given.sheets [
  #pagebreak()
  #title("Time and Safety Worksheet", 2)
  #grid(columns: (1fr, 1fr), column-gutter: 16pt,
    facts(("Station", sheet.station), ("Box", given.box), ("Box intersection", given.point), ("Mutual aid company", sheet.mutual_aid)),
    facts(("Filled in by", sheet.by), ("Date of study", sheet.day), ("Box listing", given.listing), ("Inside the Beltway", given.beltway)))
  #v(6pt)
  #ruled((1fr,) + (42pt,) * 8,
    ("Street (from, to)", "Dual lane", "Miles", "Speed, mph", "Time, sec.", "Dual lane mi.", "Single int.", "Multi int.", "Speed barr."),
    sheet.rows, ..sheet.subtotal)
  #block(breakable: false)[
    #ruled((1fr, 70pt, 70pt), ("", "Amount", "Seconds"), sheet.lines)
    #facts(("Total mileage", sheet.miles), ("Total response time", sheet.time))
  ]
]

#pagebreak()
#title("Response Time Summary Analysis", 3)
#facts(("Box", given.box), ("Mileage point", given.point), ("Inside the Beltway", given.beltway))
#v(6pt)
#ruled((1fr,) * 7, ("Station", "Now due", "Mutual aid", "Total miles", "Seconds", "Min:sec", "From"), given.companies)
#for verdict in given.verdicts { par(verdict) }
#v(6pt)
#facts(("Box listing", given.current), ("Proposed box listing", given.proposed),
  ..if given.confirmed != "" { (("Study confirmed by", given.confirmed),) })
#if given.decision != "" [
  = Decision: #given.state
  #given.decision

  #facts(("Decided by", given.decided), ..if given.applied != "" { (("Applied by", given.applied),) })
]
