# Invented disciplines, in the shape of UFRGS's list.
- id: MAT001
  name: "Cálculo"
  nick: "Calc"
  workload: 2
  groups: [etapa1]
  resources: [sala]
  availability: [-apos_1730, -seg1]
  events:
    - {id: A, teachers: [p1], slots: 20}
    - {id: B, teachers: [p1, p2], slots: 35}
- id: MAT002
  nick: "Lab"
  workload: 1
  groups: [etapa1, etapa2]
  availability: [seg5, ter2]
  events:
    - id: U
