bathtub: 1
title: How large should the tank be?
description: >
  A tank between the treatment section and the export pumps covers upstream outages. The larger one costs more each year.
  Flows are in cubic metres an hour. The figures are made up for the example.

parameters:
  margin: 45 # lost on each cubic metre that is not delivered

components:
  wellPump: { mtbf: 5000 h, mttr: 48 h, capacity: 60, count: 3, startFailure: 2 %, repairCost: 9000 }
  separator:
    capacity: 125
    mttr: 30 h
    modes:
      fouled: { rate: 1.5 /y, capacity: 80 }
      leaking: { rate: 0.5 /y }
  heater:
    life: { distribution: weibull, shape: 1.4, scale: 3000 h }
    repair: { distribution: lognormal, mean: 14 h, sd: 10 h }
    capacity: 120
    repairCost: 4000
  exportPump: { mtbf: 7000 h, mttr: 24 h, capacity: 115, count: 2, repairCost: 6000 }

blocks:
  treatment: { series: [separator, heater] }

analyses:
  smallTank: &plant
    type: flow-network
    title: Tank of 600 m³
    demand:
      - { duration: 4 months, rate: 110 }
      - { duration: 8 months, rate: 95 }
    nodes:
      wells: { kind: source }
      tank: { kind: buffer, volume: 600, cost: 60000 /y }
      pipeline: { kind: sink }
    links:
      - { from: wells, to: manifold, via: { standby: [wellPump], need: 2 } }
      - { from: manifold, to: tank, via: treatment, rampUp: 6 h }
      - { from: tank, to: pipeline, via: { standby: [exportPump] } }
    turnarounds:
      inspection: { stops: [treatment], every: 3 y, first: 30 months, duration: 6 d, cost: 250000 }
    crews: 2
    shifts:
      - { from: 7 h, to: 17 h, days: [mon, tue, wed, thu, fri] }
      - { from: 0 h, to: 24 h, crews: 1 }
    spares:
      rotors: { for: wellPump, stock: 1, leadTime: 6 weeks, holdingCost: 3000 /y }
    costs: { lostOutput: margin, labour: 120 /h }
    times: [15 y]
    runs: 1000
  largeTank:
    <<: *plant
    title: Tank of 3,000 m³
    nodes:
      wells: { kind: source }
      tank: { kind: buffer, volume: 3000, cost: 140000 /y }
      pipeline: { kind: sink }

requirements:
  - largeTank.operation.costs.perYear < smallTank.operation.costs.perYear
  - largeTank.at[0].p10 >= 98.5 %
