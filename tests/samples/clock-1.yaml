# Invented. The plans beside it were saved by a release that rounded clock times onto the slots, cut lessons at
# each change of shift, and numbered them as typed.
format: 1
name: Clock times
calendar:
  days: [Mon, Tue, Wed]
  slots:
    - {id: M1, start: "09:00", end: "10:00"}
    - {id: M2, start: "10:00", end: "11:00"}
    - {id: M3, start: "11:00", end: "12:00"}
    - {id: M4, start: "12:00", end: "13:00"}
    - {id: T1, start: "13:00", end: "14:00"}
    - {id: T2, start: "17:00", end: "18:00"}
    - {id: T3, start: "18:00", end: "19:00"}
teachers: [ana]
rooms: [R1, R2]
sections:
  - {id: ROUNDED, hours: 2, times: "Mon 9:30-10:30"}
  - {id: NOON, times: "Tue 11:00-14:00", rooms: [R1]}
  - {id: EVENING, times: 2T23, rooms: [R2]}
  - {id: LUNCH, times: Mon M4-T1}
  - {id: BACKWARDS, times: "Wed M1-M2, Tue M1"}
  - {id: PINNED, times: "Wed T1, Tue M2"}
pins:
  - {section: PINNED, lesson: 0, room: R2}
  - {section: PINNED, lesson: 1, room: R1}
