# Invented data. A sample of problem format 1 with every field. Later releases must read it as it is.
format: 1
name: Amostra do formato 1
preset: ufes
hour_factor: 2
joint: false
calendar:
  days: [Mon, Tue, Wed, Thu, Fri]
  closed: [Fri night]
  term: {start: 2027-03-01, end: 2027-07-09}
  holidays: [2027-04-21]
  timezone: America/Sao_Paulo
roles:
  regular: {min_hours: 2}
  visitor: {min_hours: 0, max_hours: 4, max_areas: 1, balanced: false, fill: true, unavailable: [Mon]}
splits:
  3: [{lengths: [2, 1]}, {lengths: [3], cost: 2}]
rules:
  lowest_load: 200
  teacher_idle: {weight: 2, except: [t2]}
  teacher_days: [{weight: hard}, {weight: 5, max: 1, only: [t2]}]
  conflict: 50
  min_days: 3
  one_section_per_cohort: off
teachers:
  - {id: t1, name: Professora Um, prefers: [cálculo, [FIS1, LAB]], unavailable: [sex], extra_hours: 3}
  - {id: t2, must_teach: [LAB], avoid: [Mon M1-M2, night], max_hours: 12}
  - {id: "007", role: visitor, can_teach: [ALG]}
cohorts:
  - {id: eng-1, name: Engenharia 1, unavailable: [24M12]}
  - {id: eng-2}
rooms:
  - {id: A101, name: Sala 101, capacity: 50, type: classroom, features: {projector: 1}, position: 101, campus: norte}
  - {id: L1, capacity: 25, type: lab, features: {computer: 25}, unavailable: [qua 7:30-12:00]}
sections:
  - {id: CALC1-A, discipline: CALC1, part: theory, name: Cálculo I, area: cálculo, hours: 6, shift: morning,
     cohorts: [eng-1], students: 45, min_days: 2, campus: norte, room_type: classroom, unavailable: [Fri M6]}
  - id: LAB
    cohorts: [eng-1]
    students: 20
    rooms: [L1, A101]
    lessons:
      - {length: 2, room_type: lab, rooms: [L1], needs: [{feature: computer, count: 20, level: required}]}
      - {length: 1, needs: [{feature: projector, level: low}]}
  - {id: ALG, hours: 3, cohorts: [eng-2], needs: [{feature: projector, level: high}]}
  - {id: FIS1, cohorts: [eng-1], teachers: [], room_type: none, lessons: [{length: 2, at: [Tue M3]}]}
  - {id: TCC, lessons: [], load_hours: 1.5}
conflicts:
  - [CALC1-A, ALG]
  - {sections: [ALG, LAB], weight: 2}
links:
  - {sections: [LAB, TCC], kind: same_teacher}
  - {sections: [ALG, FIS1], kind: different_days}
pins:
  - {section: CALC1-A, teacher: t1, times: [Mon M4], not_times: [Fri], room: A101}
  - {section: ALG, not_teacher: t2}
  - {section: LAB, lesson: 1, not_room: L1}
