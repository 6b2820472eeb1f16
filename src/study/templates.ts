const blockDiagram = `bathtub: 1
title: Pump station

# Wherever a number goes, a unit or an expression may go. Bare times are hours, and bare rates are per hour.
parameters:
  callOut: 4 h

# A component fails by rate, mtbf, life or probability, and is repaired by mttr or repair, or never.
components:
  grid: { rate: 2 /y, mttr: 1.5 h }
  diesel: { mtbf: 2000 h, mttr: callOut + 20 h }
  pump: { mtbf: 15000 h, mttr: callOut + 12 h, count: 3 }
  controller: { rate: 4000 FIT, mttr: callOut }

analyses:
  station:
    type: block-diagram
    structure:
      series: # all of these must work
        - parallel: [grid, diesel] # either will do
        - { atLeast: 2, of: [pump] } # the name stands for all three pumps
        - controller
    times: [30 d, 1 y]

# The command ends with status 1 if one of these is missed.
requirements:
  - station.steadyState.availability >= 99.99 %
`;

const faultTree = `bathtub: 1
title: Loss of cooling

# A basic event is a component, and is true when that has failed.
components:
  pumpA: { rate: 30 fpmh, description: Duty pump stops }
  pumpB: { like: pumpA, description: Second pump stops }
  power: { rate: 2 fpmh, description: Supply to both pumps is lost }
  valve: { probability: 1e-4, description: Valve left shut }

analyses:
  cooling:
    type: fault-tree
    top: noFlow
    gates: # or, and, atLeast, not, xor, nand, nor, inhibit
      noFlow: { or: [valve, noPump], description: No coolant flow }
      noPump: { and: [trainA, trainB] }
      trainA: { or: [pumpA, power] }
      trainB: { or: [pumpB, power] } # the same name is the same event
    times: [720 h]

requirements:
  - cooling.probability <= 5e-3
`;

const network = `bathtub: 1
title: Two sites joined by a bridge network

components:
  north1: { rate: 0.5 /y, mttr: 12 h }
  north2: { like: north1 }
  south1: { like: north1 }
  south2: { like: north1 }
  tie: { rate: 1 /y, mttr: 24 h }
  router: { mtbf: 20 y, mttr: 4 h }

analyses:
  link:
    type: block-diagram
    structure:
      network:
        source: office
        target: plant
        nodes: { north: router } # nodes that can fail
        links: # two-way, unless oneWay: true
          - { from: office, to: north, via: north1 }
          - { from: office, to: south, via: south1 }
          - { from: north, to: south, via: tie }
          - { from: north, to: plant, via: north2 }
          - { from: south, to: plant, via: south2 }

requirements:
  - link.steadyState.downtimePerYear <= 5 min
`;

const flowNetwork = `bathtub: 1
title: A pumping station, a tank and a compressor

components: # capacities and the demand are per hour
  pump: { mtbf: 4000 h, mttr: 36 h, capacity: 60, count: 3 }
  compressor: { mtbf: 1 y, mttr: 20 h, capacity: 110 }
  feed: { rate: 3 /y, mttr: 6 h, capacity: 130 }

analyses:
  plant:
    type: flow-network
    demand: 100 # or periods that repeat: [{ duration: 6 months, rate: 100 }, ...]
    nodes: # any other node is a junction
      well: { kind: source }
      tank: { kind: buffer, volume: 800 } # also fillLimit and drawLimit
      sales: { kind: sink }
    links: # one-way
      - { from: well, to: header, via: feed }
      - { from: header, to: tank, via: { standby: [pump], need: 2 } }
      - { from: tank, to: sales, via: compressor, rampUp: 4 h }
    turnarounds:
      overhaul: { stops: [compressor], every: 2 y, first: 18 months, duration: 5 d }
    crews: 1
    shifts: [{ from: 6 h, to: 22 h }]
    costs: { lostOutput: 40 } # for each unit that is not delivered
    times: [10 y] # adds percentiles, and each year
    runs: 300 # for a quick look; without it the runs go on until the loss is known to 0.4 %
    compute: at # without it, the long run too

requirements:
  - plant.at[0].productionAvailability >= 98 %
`;

const oneLine = `bathtub: 1
title: Server room power

# An element fails as the component of the same name does, or as the one that it is "like". With neither it is perfect.
components:
  grid: { rate: 2 /y, mttr: 1.5 h }
  diesel: { mtbf: 800 h, startFailure: 1 %, mttr: 30 h }
  T1: { rate: 0.011 /y, mttr: 120 h, preventive: { every: 3 y, duration: 8 h } }
  UPS: { rate: 0.1 /y, mttr: 8 h }
  ATS: { rate: 0.02 /y, mttr: 5 h }
  breaker: { rate: 0.003 /y, mttr: 4 h }
  cable: { rate: 0.01 /y, mttr: 10 h } # for each km

analyses:
  site:
    type: one-line
    switchingTime: 15 min # by hand; an element may have its own
    elements: # buses are named by use
      grid: { kind: source, at: utility }
      CB1: { kind: breaker, like: breaker, from: utility, to: high }
      T1: { kind: transformer, from: high, to: normal }
      diesel: { kind: generator, at: emergency, startTime: 15 s }
      ATS: { kind: transfer-switch, from: [normal, emergency], to: main, switchingTime: 5 s }
      CB2: { kind: breaker, like: breaker, from: main, to: upsInput }
      UPS: { kind: ups, from: upsInput, to: critical, rideThrough: 10 min, bypass: true }
      maintenanceBypass: { kind: switch, from: main, to: critical, normally: open }
      CB3: { kind: breaker, like: breaker, from: main, to: riser, failsToOpen: 0.5 % }
      feeder: { kind: line, like: cable, length: 0.2, from: riser, to: roof }
      racks: { kind: load, at: critical, power: 80 }
      chiller: { kind: load, at: roof, power: 40 }
    costs: { outage: 20000, momentary: 0 } # for each interruption of a load
    times: [5 y] # adds the chance of at least one drop

requirements:
  - site.loads.racks.steadyState.availability >= 99.99 %
`;

/** Commented starter studies, by name. */
export const templates: ReadonlyMap<string, string> = new Map([
  ["block-diagram", blockDiagram],
  ["fault-tree", faultTree],
  ["network", network],
  ["one-line", oneLine],
  ["flow-network", flowNetwork],
]);
