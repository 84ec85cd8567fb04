// ICS 206, Medical Plan.

#import "shared.typ": *

#let _YES_NO = ("Yes", "No")

#let _places(title, first, last, options, rows, share) = listing(
  title,
  (130, 196, 122, 92),
  (first, [Location], [Contact \ Number(s)/Frequency], last).map(head),
  rows.map(((..cells, picked)) => (..cells, choice(picked, options))),
  empty: (none, none, none, choice("", options)),
  centered: (3,),
  share: share,
)

#let _stacked(value) = choice(value, _YES_NO, between: linebreak())

#let _trauma(level) = {
  block(tick(level != "" and lower(level) not in ("no", "none"), label: "Yes"))
  v(2pt)
  grid(columns: (auto, 1fr), column-gutter: 1pt, [Level:], blank(level))
}

#let _hospitals(form) = {
  let tall = head.with(rowspan: 2)
  listing(
    [*5\. Hospitals:*],
    (96, 122, 84, 42, 42, 70, 42, 42),
    (
      tall[Hospital Name],
      tall[Address, \ Latitude & Longitude \ if Helipad],
      tall[Contact \ Number(s)/ \ Frequency],
      head(colspan: 2)[Travel Time],
      tall[Trauma \ Center],
      tall[Burn \ Center],
      tall[Helipad],
      head[Air],
      head[Ground],
    ),
    form.hospitals.map(row => {
      (row.name, row.address, row.contact, row.air, row.ground)
      (_trauma(row.trauma), _stacked(row.burn), _stacked(row.helipad))
    }),
    empty: (..(none,) * 5, _trauma(""), _stacked(""), _stacked("")),
    height: 29pt,
    share: 4,
  )
}

#let ics206(period) = {
  let form = period.at("206")
  sheet(
    [MEDICAL PLAN (ICS 206)],
    "ICS 206, Medical Plan",
    period-head(period),
    foot(
      [ICS 206],
      signature([*7\. Prepared by* (Medical Unit Leader)*:*], form.prepared_by),
      signature([*8\. Approved by* (Safety Officer)*:*], form.approved_by),
    ),
    _ => {
      let stations = form.aid_stations.map(row => (row.name, row.location, row.contact, row.paramedics))
      let ambulances = form.transport.map(row => (row.service, row.location, row.contact, row.level))
      _places([*3\. Medical Aid Stations:*], [Name], [Paramedics \ on Site?], _YES_NO, stations, 3)
      let title = [*4\. Transportation* (indicate air or ground)*:*]
      _places(title, [Ambulance Service], [Level of Service], ("ALS", "BLS"), ambulances, 2)
      _hospitals(form)
      prose([*6\. Special Medical Emergency Procedures:*], form.procedures, share: 3)
      block(inset: padding, tick(form.aviation, label: [Check box if aviation assets are utilized for rescue.
        If assets are used, coordinate with Air Operations.]))
    },
  )
}
