// The whole plan, in order.

#import "shared.typ": *
#import "cover.typ": cover
#import "map.typ": map-page
#import "ics201.typ": ics201
#import "ics202.typ": ics202
#import "ics203.typ": ics203
#import "ics204.typ": ics204
#import "ics205.typ": ics205
#import "ics206.typ": ics206
#import "ics208.typ": ics208

#set document(
  title: joined(": ", if briefing_only { "Incident Briefing" } else { "Incident Action Plan" }, plan.name),
  author: plan.department,
  date: none,
)
#set page(paper: "us-letter")
// With no ligatures, kerning or hyphens, the text that is searched or copied is the text that was typed.
#set text(font: "Arimo", size: 9.5pt, ligatures: false, kerning: false, hyphenate: false, overhang: false)
#set text(top-edge: 0.8em, bottom-edge: -0.2em)
#set par(leading: 0.2em, spacing: 0pt)
#set block(spacing: 0pt)
#set table(stroke: thin)
// Headings are only for the contents and the bookmarks.
#show heading: none

#if briefing_only { ics201(plan.at("201")) } else {
  cover
  map-page
  for (index, period) in plan.periods.enumerate() {
    ics202(period, index + 1)
    ics203(period)
    for form in period.at("204") { ics204(period, form) }
    ics205(period)
    if period.at("206") != none { ics206(period) }
    if period.at("208") != none { ics208(period) }
  }
}
