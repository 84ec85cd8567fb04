// ICS 205, Incident Radio Communications Plan.

#import "shared.typ": *

#let _COLUMNS = (
  ("zone", 36, [Zone \ Grp.]),
  ("number", 26, [Ch \ \#]),
  ("function", 78, [Function]),
  ("name", 104, [Channel \ Name/Trunked Radio \ System Talkgroup]),
  ("assignment", 80, [Assignment]),
  ("rx", 58, [RX Freq \ N or W]),
  ("rx_tone", 50, [RX \ Tone/NAC]),
  ("tx", 58, [TX Freq \ N or W]),
  ("tx_tone", 50, [TX \ Tone/NAC]),
  ("mode", 58, [Mode \ (A, D, or M)]),
  ("remarks", 122, [Remarks]),
)

#let ics205(period) = {
  let form = period.at("205")
  let (date, time) = stamp.prepared
  sheet(
    [INCIDENT RADIO COMMUNICATIONS PLAN (ICS 205)],
    "ICS 205, Radio Communications Plan",
    flipped: true,
    boxes(
      (1.5fr, 1fr, 240pt),
      incident-name,
      titled([2\. Date/Time Prepared:], stack(spacing: 4pt, [Date: #date], [Time: #time])),
      titled([3\. Operational Period:], period-times(period)),
    ),
    foot([ICS 205], signature([*6\. Prepared by* (Communications Unit Leader)*:*], form.prepared_by)),
    _ => {
      listing(
        [*4\. Basic Radio Channel Use:*],
        _COLUMNS.map(column => column.at(1)),
        _COLUMNS.map(column => head(column.at(2))),
        form.channels.map(row => _COLUMNS.map(column => row.at(column.first()))),
        share: 3,
        centered: (9,),
      )
      prose([*5\. Special Instructions:*], form.instructions, share: 1)
    },
  )
}
