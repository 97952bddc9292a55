# Invented. It holds every key of real terms, as do the workbook and the CSV files beside it.
format: 1
name: Computing, first term of 2027 (invented)
calendar:
  days: [Mon, Tue, Wed, Thu, Fri]
  term: {start: 2027-03-01, end: 2027-07-02} # 18 weeks
  holidays: [2027-03-26, 2027-04-21]
  timezone: America/Sao_Paulo
  across_shifts: true
  slots: # M, T and N give the shifts
    - {id: M1, start: "08:00", end: "08:55"}
    - {id: M2, start: "08:55", end: "09:50"}
    - {id: M3, start: "10:00", end: "10:55"}
    - {id: M4, start: "10:55", end: "11:50"}
    - {id: T1, start: "14:00", end: "14:55"}
    - {id: T2, start: "14:55", end: "15:50"}
    - {id: T3, start: "16:00", end: "16:55"}
    - {id: T4, start: "16:55", end: "17:50"}
    - {id: T5, start: "18:00", end: "18:55"}
    - {id: T6, start: "18:55", end: "19:50"}
    - {id: N1, start: "19:00", end: "19:50"} # overlaps T6
    - {id: N2, start: "19:50", end: "20:40"}
    - {id: N3, start: "20:50", end: "21:40"}
    - {id: N4, start: "21:40", end: "22:30"}
accept_given: true # the seminar has always met in a room that is too small

splits:
  2: [{lengths: [2]}]
patterns:
  4: [24M12, 35M12, 24M34, 35M34, {times: 24T12, cost: 2}, {times: 35T12, cost: 2}]
roles:
  regular: {max_hours: 10}
rules:
  preference: {weight: 1, ranks: [-7, -5, -3], unlisted: 10}
  teaching_hours: hard
  cohort_overlap: hard
  split_cost: 1
  teacher_avoid: 1
  room_capacity: hard
  section_rooms: 1

teachers:
  - {id: ana, name: Ana Prado, prefers: [CALC, ALG], wants: [morning], needs: [ground_floor]}
  - {id: bia, name: Bia Sales, prefers: [PROG, DB]}
  - {id: caio, name: Caio Reis, prefers: [DB, PROJ], unavailable: [Fri]}
  - {id: davi, name: Davi Nunes, prefers: [ELEC, PROJ]}
  - {id: eva, name: Eva Moura, prefers: [ALG, CALC]}
cohorts:
  - {id: cs1, name: "Computing, 1st term"}
  - {id: eng1, name: "Engineering, 1st term"}
  - {id: cs3, name: "Computing, 3rd term"}
rooms:
  - {id: A1, capacity: 70, features: {ground_floor: 1}}
  - {id: B2, capacity: 40}
  - {id: LAB, capacity: 35, type: lab}

sections:
  # One class under two codes: see the links.
  - {id: CALC-CS, name: Calculus I, discipline: CALC, hours: 4, cohorts: [cs1], students: 35}
  - {id: CALC-ENG, name: Calculus I, discipline: CALC, hours: 4, cohorts: [eng1], students: 30}
  - {id: ALG, name: Linear Algebra, hours: 4, cohorts: [cs1], students: 35}
  # A lecture for both, and a lab for each in alternate weeks, which Davi gives.
  - id: PROG-CS
    name: Programming
    discipline: PROG
    cohorts: [cs1]
    students: 35
    lessons: [{length: 2}, {time: Fri M1-M2, weeks: odd, teachers: [davi], room_type: lab}]
  - id: PROG-ENG
    name: Programming
    discipline: PROG
    cohorts: [eng1]
    students: 30
    teachers: [bia]
    lessons: [{length: 2}, {time: Fri M1-M2, weeks: even, teachers: [davi], room_type: lab}]
  # Fortnightly, in whichever weeks suit.
  - {id: ELEC, name: Electronics Lab, hours: 2, weeks: {one_of: [odd, even]}, shift: afternoon, cohorts: [eng1], students: 30, room_type: lab}
  # Two halves of the term at the same times. Two teachers share the first.
  - {id: NET1, name: Networks I, times: 35T34, weeks: 1-9, teachers: {caio: 1.5, eva: 0.5}, cohorts: [cs3], students: 28}
  - {id: NET2, name: Networks II, times: "35T34 (03/05/2027 - 02/07/2027)", teachers: [caio], cohorts: [cs3], students: 28}
  - {id: DB, name: Databases, hours: 4, patterns: [24N12, 35N12], cohorts: [cs3], students: 28}
  - {id: PROJ, name: Team Project, hours: 2, teacher_count: 2, shift: night, cohorts: [cs3], students: 28}
  # Off the grid.
  - {id: SEM, name: Seminar, times: "Wed 17:30-19:00", teachers: [eva], cohorts: [cs3], students: 45, rooms: [B2]}
links:
  - {kind: together, sections: [CALC-CS, CALC-ENG]}
  - {kind: together, sections: ["PROG-CS#0", "PROG-ENG#0"]}
