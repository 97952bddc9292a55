# Invented scenarios for examples/small.yaml, in format 1.
scenarios:
  - {name: Ana on leave, remove: {teachers: [ana]}}
  - {name: Hire a substitute, add: {teachers: [{id: new, role: substitute, max_hours: 4}]}}
  - {name: More research for Bruno, set: {teachers: {bruno: {extra_hours: 20}}, rules: {lowest_load: 50}}}
  - {name: Ana takes calculus, add: {pins: [{section: CALC1-M, teacher: ana}]}}
  - {name: A larger lab, set: {rooms: {LAB1: {capacity: 31}}}}
