# Invented data: the department, its people and its rooms do not exist.
# It has the size of the one in the UFES report: 18 teachers, 49 sections, 29 areas, 36 cohorts, 16 rooms.
format: 1
name: Departamento de Matemática Aplicada 2027/1
preset: ufes
calendar:
  term: {start: 2027-03-01, end: 2027-07-09}
  holidays: [2027-03-26, 2027-04-21, 2027-05-27]
  timezone: America/Sao_Paulo

teachers:
  - {id: adriana, name: Adriana, role: head, prefers: [historia, ensino, financeira]}
  - {id: beatriz, name: Beatriz, role: head, prefers: [logica, discreta, grafos]}
  - {id: caio, name: Caio, extra_hours: 12, prefers: [calculo-1, pre-calculo, calculo-2], avoid: [M1]}
  - {id: daniela, name: Daniela, extra_hours: 8, prefers: [calculo-2, calculo-3, calculo-1]}
  - {id: eduardo, name: Eduardo, extra_hours: 16, prefers: [analise, topologia, variavel-complexa], must_teach: [analise]}
  - {id: fernanda, name: Fernanda, extra_hours: 10, prefers: [probabilidade, inferencia, bioestatistica]}
  - {id: gustavo, name: Gustavo, extra_hours: 4, prefers: [algebra-linear, geometria-analitica, pre-calculo]}
  - {id: helena, name: Helena, extra_hours: 14, prefers: [otimizacao, pesquisa-operacional, grafos], unavailable: [Fri]}
  - {id: igor, name: Igor, extra_hours: 6, prefers: [equacoes-diferenciais, edp, calculo-3]}
  - {id: joana, name: Joana, extra_hours: 12, prefers: [bioestatistica, experimentacao, probabilidade]}
  - {id: leandro, name: Leandro, extra_hours: 8, prefers: [numerico, modelagem, algebra-linear]}
  - {id: marcia, name: Márcia, extra_hours: 10, prefers: [geometria-plana, geometria-espacial, ensino], must_teach: [ensino]}
  - {id: nelson, name: Nelson, extra_hours: 16, prefers: [estruturas-algebricas, teoria-dos-numeros, algebra-linear]}
  - {id: olivia, name: Olívia, extra_hours: 2, prefers: [calculo-1, calculo-2, geometria-analitica]}
  - {id: paulo, name: Paulo, extra_hours: 10, prefers: [edp, equacoes-diferenciais, modelagem]}
  - {id: renata, name: Renata, extra_hours: 6, prefers: [discreta, grafos, algebra-linear]}
  - {id: sergio, name: Sérgio, extra_hours: 12, prefers: [calculo-3, variavel-complexa, calculo-2]}
  - {id: tatiana, name: Tatiana, role: substitute, prefers: [pre-calculo, calculo-1, financeira], max_hours: 16}

cohorts:
  - {id: mi-1, name: "Matemática Industrial, 1º período"}
  - {id: mi-2, name: "Matemática Industrial, 2º período"}
  - {id: mi-3, name: "Matemática Industrial, 3º período"}
  - {id: mi-4, name: "Matemática Industrial, 4º período"}
  - {id: mi-5, name: "Matemática Industrial, 5º período"}
  - {id: mi-6, name: "Matemática Industrial, 6º período"}
  - {id: mi-7, name: "Matemática Industrial, 7º período"}
  - {id: lic-1, name: "Licenciatura em Matemática, 1º período"}
  - {id: lic-2, name: "Licenciatura em Matemática, 2º período"}
  - {id: lic-3, name: "Licenciatura em Matemática, 3º período"}
  - {id: lic-4, name: "Licenciatura em Matemática, 4º período"}
  - {id: lic-5, name: "Licenciatura em Matemática, 5º período"}
  - {id: lic-6, name: "Licenciatura em Matemática, 6º período"}
  - {id: lic-7, name: "Licenciatura em Matemática, 7º período"}
  - {id: ec-1, name: "Engenharia de Computação, 1º período"}
  - {id: ec-2, name: "Engenharia de Computação, 2º período"}
  - {id: ec-3, name: "Engenharia de Computação, 3º período"}
  - {id: ec-4, name: "Engenharia de Computação, 4º período"}
  - {id: ep-1, name: "Engenharia de Produção, 1º período"}
  - {id: ep-2, name: "Engenharia de Produção, 2º período"}
  - {id: ep-3, name: "Engenharia de Produção, 3º período"}
  - {id: ep-5, name: "Engenharia de Produção, 5º período"}
  - {id: eq-1, name: "Engenharia Química, 1º período"}
  - {id: eq-2, name: "Engenharia Química, 2º período"}
  - {id: eq-3, name: "Engenharia Química, 3º período"}
  - {id: eq-4, name: "Engenharia Química, 4º período"}
  - {id: cc-1, name: "Ciência da Computação, 1º período"}
  - {id: cc-2, name: "Ciência da Computação, 2º período"}
  - {id: cc-3, name: "Ciência da Computação, 3º período"}
  - {id: cc-4, name: "Ciência da Computação, 4º período"}
  - {id: agro-1, name: "Agronomia, 1º período"}
  - {id: agro-4, name: "Agronomia, 4º período"}
  - {id: bio-3, name: "Ciências Biológicas, 3º período"}
  - {id: farm-2, name: "Farmácia, 2º período"}
  - {id: fis-1, name: "Licenciatura em Física, 1º período"}
  - {id: fis-2, name: "Licenciatura em Física, 2º período"}

rooms:
  - {id: A101, capacity: 60, features: {projector: 1}}
  - {id: A102, capacity: 60}
  - {id: A103, capacity: 60, features: {projector: 1}}
  - {id: A104, capacity: 50}
  - {id: A105, capacity: 50, features: {projector: 1}}
  - {id: A106, capacity: 40}
  - {id: A107, capacity: 30, features: {projector: 1}}
  - {id: B101, capacity: 60}
  - {id: B102, capacity: 60, features: {projector: 1}}
  - {id: B103, capacity: 60}
  - {id: B104, capacity: 50, features: {projector: 1}}
  - {id: B105, capacity: 50}
  - {id: B106, capacity: 40, features: {projector: 1}}
  - {id: B107, capacity: 30}
  - {id: LAB1, capacity: 50, type: lab, features: {computer: 25}}
  - {id: LAB2, capacity: 30, type: lab, features: {computer: 15}}

sections:
  - {id: CALC1-mi, discipline: CALC1, name: Cálculo I, area: calculo-1, hours: 6, shift: morning, cohorts: [mi-1], students: 55}
  - {id: GAN-mi, discipline: GAN, name: Geometria Analítica, area: geometria-analitica, hours: 4, shift: morning, cohorts: [mi-1, ep-1], students: 55}
  - {id: CALC2-mi, discipline: CALC2, name: Cálculo II, area: calculo-2, hours: 6, shift: morning, cohorts: [mi-2], students: 44}
  - {id: ALIN-mi, discipline: ALIN, name: Álgebra Linear, area: algebra-linear, hours: 4, shift: morning, cohorts: [mi-2], students: 44}
  - {id: CALC3-mi, discipline: CALC3, name: Cálculo III, area: calculo-3, hours: 5, shift: morning, cohorts: [mi-3], students: 43}
  - {id: NUM-mi, discipline: NUM, name: Cálculo Numérico, area: numerico, hours: 4, shift: morning, cohorts: [mi-3], students: 43, room_type: lab}
  - {id: EDO-mi, discipline: EDO, name: Equações Diferenciais, area: equacoes-diferenciais, hours: 4, shift: morning, cohorts: [mi-4], students: 42}
  - {id: OTIM-mi, discipline: OTIM, name: Otimização Linear, area: otimizacao, hours: 4, shift: morning, cohorts: [mi-4], students: 42}
  - {id: ANA-mi, discipline: ANA, name: Análise Real, area: analise, hours: 6, shift: morning, cohorts: [mi-5], students: 26}
  - {id: INF-mi, discipline: INF, name: Inferência Estatística, area: inferencia, hours: 4, shift: morning, cohorts: [mi-5], students: 26, needs: [{feature: projector, level: medium}]}
  - {id: VCX-mi, discipline: VCX, name: Variável Complexa, area: variavel-complexa, hours: 4, shift: morning, cohorts: [mi-6], students: 20}
  - {id: EDP-mi, discipline: EDP, name: Equações Diferenciais Parciais, area: edp, hours: 5, shift: morning, cohorts: [mi-6], students: 20}
  - {id: MOD-mi, discipline: MOD, name: Modelagem Matemática, area: modelagem, hours: 4, shift: morning, cohorts: [mi-7], students: 24, room_type: lab}
  - {id: GRAF-mi, discipline: GRAF, name: Teoria dos Grafos, area: grafos, hours: 4, shift: morning, cohorts: [mi-7], students: 24}
  - {id: PRE-lic, discipline: PRE, name: Pré-Cálculo, area: pre-calculo, hours: 4, shift: night, cohorts: [lic-1], students: 50}
  - {id: GPL-lic, discipline: GPL, name: Geometria Plana, area: geometria-plana, hours: 4, shift: night, cohorts: [lic-1], students: 50}
  - {id: CALC1-lic, discipline: CALC1, name: Cálculo I, area: calculo-1, hours: 6, shift: night, cohorts: [lic-2], students: 49}
  - {id: GES-lic, discipline: GES, name: Geometria Espacial, area: geometria-espacial, hours: 4, shift: night, cohorts: [lic-2], students: 49}
  - {id: CALC2-lic, discipline: CALC2, name: Cálculo II, area: calculo-2, hours: 6, shift: night, cohorts: [lic-3], students: 48}
  - {id: TNUM-lic, discipline: TNUM, name: Teoria dos Números, area: teoria-dos-numeros, hours: 4, shift: night, cohorts: [lic-3], students: 48}
  - {id: ALIN-lic, discipline: ALIN, name: Álgebra Linear, area: algebra-linear, hours: 4, shift: night, cohorts: [lic-4], students: 32}
  - {id: FIN-lic, discipline: FIN, name: Matemática Financeira, area: financeira, hours: 3, shift: night, cohorts: [lic-4, lic-6], students: 32}
  - {id: EALG-lic, discipline: EALG, name: Estruturas Algébricas, area: estruturas-algebricas, hours: 5, shift: night, cohorts: [lic-5], students: 36}
  - {id: PROB-lic, discipline: PROB, name: Probabilidade e Estatística, area: probabilidade, hours: 4, shift: night, cohorts: [lic-5], students: 36}
  - {id: ENS-lic, discipline: ENS, name: Laboratório de Ensino, area: ensino, hours: 4, shift: night, cohorts: [lic-6], students: 20}
  - {id: TOP-lic, discipline: TOP, name: Espaços Métricos, area: topologia, hours: 4, shift: night, cohorts: [lic-7], students: 15}
  - {id: HIST-lic, discipline: HIST, name: História da Matemática, area: historia, hours: 3, shift: night, cohorts: [lic-7], students: 15, needs: [{feature: projector, level: medium}]}
  - {id: CALC1-ec, discipline: CALC1, name: Cálculo I, area: calculo-1, hours: 6, shift: afternoon, cohorts: [ec-1], students: 50}
  - {id: CALC2-ec, discipline: CALC2, name: Cálculo II, area: calculo-2, hours: 6, shift: afternoon, cohorts: [ec-2], students: 49}
  - {id: EDO-ec, discipline: EDO, name: Equações Diferenciais, area: equacoes-diferenciais, hours: 4, shift: afternoon, cohorts: [ec-3], students: 43}
  - {id: PROB-ec, discipline: PROB, name: Probabilidade e Estatística, area: probabilidade, hours: 4, shift: afternoon, cohorts: [ec-4, eq-4], students: 32}
  - {id: CALC1-ep, discipline: CALC1, name: Cálculo I, area: calculo-1, hours: 6, shift: day, cohorts: [ep-1], students: 50}
  - {id: ALIN-ep, discipline: ALIN, name: Álgebra Linear, area: algebra-linear, hours: 4, shift: day, cohorts: [ep-2], students: 44}
  - {id: CALC3-ep, discipline: CALC3, name: Cálculo III, area: calculo-3, hours: 5, shift: day, cohorts: [ep-3], students: 48}
  - {id: POP-ep, discipline: POP, name: Pesquisa Operacional, area: pesquisa-operacional, hours: 4, shift: day, cohorts: [ep-5], students: 31}
  - {id: CALC1-eq, discipline: CALC1, name: Cálculo I, area: calculo-1, hours: 6, shift: day, cohorts: [eq-1], students: 50}
  - {id: CALC2-eq, discipline: CALC2, name: Cálculo II, area: calculo-2, hours: 6, shift: day, cohorts: [eq-2], students: 54}
  - {id: EDO-eq, discipline: EDO, name: Equações Diferenciais, area: equacoes-diferenciais, hours: 4, shift: day, cohorts: [eq-3], students: 38}
  - {id: NUM-eq, discipline: NUM, name: Cálculo Numérico, area: numerico, hours: 4, shift: day, cohorts: [eq-4, ep-3], students: 32, room_type: lab}
  - {id: LOG-cc, discipline: LOG, name: Lógica Matemática, area: logica, hours: 4, shift: afternoon, cohorts: [cc-1], students: 60}
  - {id: DISC-cc, discipline: DISC, name: Matemática Discreta, area: discreta, hours: 4, shift: afternoon, cohorts: [cc-2, ec-2], students: 54}
  - {id: ALIN-cc, discipline: ALIN, name: Álgebra Linear, area: algebra-linear, hours: 4, shift: afternoon, cohorts: [cc-3], students: 48}
  - {id: PROB-cc, discipline: PROB, name: Probabilidade e Estatística, area: probabilidade, hours: 4, shift: afternoon, cohorts: [cc-4], students: 32}
  - {id: PRE-agro, discipline: PRE, name: Pré-Cálculo, area: pre-calculo, hours: 4, shift: day, cohorts: [agro-1], students: 60}
  - {id: EXP-agro, discipline: EXP, name: Estatística Experimental, area: experimentacao, hours: 4, shift: day, cohorts: [agro-4], students: 42, needs: [{feature: projector, level: medium}]}
  - {id: BIO-bio, discipline: BIO, name: Bioestatística, area: bioestatistica, hours: 4, shift: day, cohorts: [bio-3], students: 43, needs: [{feature: projector, level: medium}]}
  - {id: BIO-farm, discipline: BIO, name: Bioestatística, area: bioestatistica, hours: 4, shift: day, cohorts: [farm-2], students: 44, needs: [{feature: projector, level: medium}]}
  - {id: GAN-fis, discipline: GAN, name: Geometria Analítica, area: geometria-analitica, hours: 4, shift: night, cohorts: [fis-1], students: 50}
  - {id: CALC1-fis, discipline: CALC1, name: Cálculo I, area: calculo-1, hours: 6, shift: night, cohorts: [fis-2], students: 44}
