// ICS 208, Safety Message/Plan.

#import "shared.typ": *

#let ics208(period) = {
  let form = period.at("208")
  sheet(
    [SAFETY MESSAGE/PLAN (ICS 208)],
    "ICS 208, Safety Message/Plan",
    period-head(period),
    foot([ICS 208], prepared(5, form)),
    _ => {
      prose([*3\. Safety Message/Expanded Safety Message, Safety Plan, Site Safety Plan:*], form.message, share: 1)
      safety-plan(4, form, [Approved Site Safety Plan(s) Located At:])
    },
  )
}
