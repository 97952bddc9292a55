"""A small invented term that has every key of a real one, and a valid plan of it that was made by hand."""

import json

import yaml

import horarium

TEXT = """
format: 1
name: Real term
calendar:
  days: [Mon, Tue, Wed, Thu, Fri]
  term: {start: 2027-03-03, end: 2027-04-22}   # from a Wednesday to a Thursday, in eight weeks
  holidays: [2027-03-30]
  timezone: America/New_York
  weeks: 8
  slot_hours: 1
  across_shifts: true
  slots:
    - {id: M1, start: "08:00", end: "08:50"}
    - {id: M2, start: "08:50", end: "09:40"}
    - {id: M3, start: "09:40", end: "10:30"}
    - {id: M4, start: "10:30", end: "11:20"}
    - {id: M5, start: "11:20", end: "12:10"}
    - {id: T1, start: "18:00", end: "18:55"}
    - {id: T2, start: "18:55", end: "19:50"}
    - {id: N1, start: "19:00", end: "19:50"}
    - {id: N2, start: "19:50", end: "20:40"}
accept_given: true
patterns: {4: [24M12, {times: 35M45, cost: 2}]}
rules: {preference: 1, teacher_avoid: 1, room_capacity: hard}
teachers:
  - {id: ana, name: Ana, wants: [morning], needs: [{feature: ground_floor}], can_teach: []}
  - {id: bia, name: Bia, can_teach: []}
  - {id: caio, name: Caio, prefers: [SEM], can_teach: [SEM]}
  - {id: davi, name: Davi, prefers: [CALC-M], can_teach: [SEM, CALC-E, CALC-M]}
  - {id: eva, name: Eva, can_teach: [SEM, CALC-E, CALC-M]}
  - {id: gil, name: Gil, can_teach: []}
cohorts: [{id: eng}, {id: mat}]
rooms:
  - {id: R1, capacity: 90, features: {ground_floor: 1}}
  - {id: R2, capacity: 90, features: {ground_floor: 1}}
  - {id: LAB, capacity: 20, features: {ground_floor: 1}}
sections:
  - {id: ODD, name: Optics, times: 3M12, weeks: odd, teachers: [bia], cohorts: [eng], rooms: [LAB]}
  - {id: EVEN, name: Waves, lessons: [2], weeks: {one_of: [odd, even]}, teachers: [bia], cohorts: [eng]}
  - {id: HALF, times: 4M45, weeks: 1-4, teachers: {ana: 0.75, bia: 0.25}, cohorts: [mat]}
  - {id: CALC-E, name: Calculus, hours: 4, students: 50, cohorts: [eng]}
  - {id: CALC-M, name: Calculus, hours: 4, students: 35, cohorts: [mat]}
  - {id: SEM, hours: 2, teacher_count: 2, patterns: [5M12, 5M34]}
  - id: PROG-A
    cohorts: [eng]
    lessons:
      - {length: 2, at: [Thu M4], teachers: [ana]}
      - {length: 2, at: [Mon M4], teachers: [bia], weeks: [1, 2, 6, 8]}
  - id: PROG-B
    cohorts: [mat]
    teachers: [ana]
    lessons: [{length: 2, at: [Thu M4]}, {length: 1, at: [Tue M3]}]
  - {id: EARLY, times: "Fri 8:00-10:00", teachers: [ana], cohorts: [mat]}
  - {id: LATE, times: "Fri 10:00-12:00", teachers: [ana], cohorts: [mat]}
  - {id: DUSK, times: "Mon T1-T2", teachers: [gil]}
  - {id: NIGHT, times: "Mon N1-N2", teachers: [gil]}
links:
  - {kind: together, sections: [CALC-E, CALC-M]}
  - {kind: together, sections: ["PROG-A#0", "PROG-B#0"]}
"""

TEACHERS = {"CALC-E": ["davi"], "CALC-M": ["davi"], "SEM": ["caio", "eva"]}
LESSONS = {
    "ODD": [("Tue", "M1", 2, "LAB")],
    "EVEN": [("Tue", "M1", 2, "LAB", [2, 4, 6, 8])],
    "HALF": [("Wed", "M4", 2, "R1")],
    "CALC-E": [("Mon", "M1", 2, "R1"), ("Wed", "M1", 2, "R1")],
    "CALC-M": [("Mon", "M1", 2, "R1"), ("Wed", "M1", 2, "R1")],
    "SEM": [("Thu", "M1", 2, "R2")],
    "PROG-A": [("Thu", "M4", 2, "R1"), ("Mon", "M4", 2, "R1")],
    "PROG-B": [("Thu", "M4", 2, "R1"), ("Tue", "M3", 1, "R1")],
    "EARLY": [("Fri", "M1", 3, "R1")],
    "LATE": [("Fri", "M3", 3, "R1")],
    "DUSK": [("Mon", "T1", 2, "R1")],
    "NIGHT": [("Mon", "N1", 2, "R2")],
}


def problem_data():
    return yaml.safe_load(TEXT)


def write_files(folder):
    """The paths of the problem and of its plan."""
    keys = ("day", "start", "length", "room", "weeks")
    lessons = [
        {"section": section, "index": index, **dict(zip(keys, facts, strict=False))}
        for section, own in LESSONS.items()
        for index, facts in enumerate(own)
    ]
    (folder / "term.yaml").write_text(TEXT, "utf-8")
    (folder / "plan.json").write_text(json.dumps({"format": 1, "teachers": TEACHERS, "lessons": lessons}))
    return folder / "term.yaml", folder / "plan.json"


def load_plan(folder):
    problem, plan = write_files(folder)
    return horarium.load_plan(horarium.load(problem), plan)
