# Two designs for the power of one data hall, from their one-line diagrams. Invented figures; powers are in kW.
bathtub: 1
title: "Data hall power: N+1 or 2N?"
description: >-
  The same 800 kW hall with one path and spare units, and with two whole paths. The value of the first requirement is what
  the second path saves in a year, after its own cost.

parameters:
  dropCost: 400000 # each time that the racks lose power
  downtimeCost: 60000 /h
  extraPrice: 550000 # of the second path
  annuity: 9 % # turns a price into a yearly cost

components:
  utility: { rate: 2 /y, mttr: 1.3 h, description: One supply for the whole site }
  transformer: { rate: 0.006 /y, mttr: 120 h, preventive: { every: 3 y, duration: 8 h } }
  switchboard: { rate: 0.004 /y, mttr: 20 h }
  breaker: { rate: 0.003 /y, mttr: 4 h }
  cable: { rate: 0.01 /y, mttr: 10 h, description: For each km }
  transfer: { rate: 0.02 /y, mttr: 5 h }
  ups: { rate: 0.08 /y, mttr: 8 h, capacity: 400, preventive: { every: 1 y, duration: 4 h } }
  battery: { rate: 0.02 /y, mttr: 24 h }
  diesel: { mtbf: 1000 h, startFailure: 0.7 %, mttr: 18 h, capacity: 600 }
  gen: { like: diesel, count: 3 }
  genA: { like: diesel, count: 2 }
  genB: { like: diesel, count: 2 }
  module: { like: ups, count: 3 }
  strings: { like: battery, count: 3 }
  moduleA: { like: ups, count: 2 }
  moduleB: { like: ups, count: 2 }
  stringsA: { like: battery, count: 2 }
  stringsB: { like: battery, count: 2 }

commonCauses:
  fuel: { members: [gen], model: beta-factor, beta: 5 % }
  fuel2N: { members: [genA, genB], model: beta-factor, beta: 5 % }

analyses:
  nPlusOne:
    type: one-line
    title: N+1, one path with a spare generator and a spare UPS module
    switchingTime: 30 min
    times: [5 y]
    elements:
      utility: { kind: source, at: intake }
      CB1: { kind: breaker, like: breaker, from: intake, to: primary }
      T1: { kind: transformer, like: transformer, from: primary, to: secondary, rating: 1250 }
      CB2: { kind: breaker, like: breaker, from: secondary, to: normal }
      gen: { kind: generator, at: emergency, startTime: 15 s, fuel: 48 h }
      emergency: { kind: bus, like: switchboard }
      ATS: { kind: transfer-switch, like: transfer, from: [normal, emergency], to: main, switchingTime: 3 s }
      main: { kind: bus, like: switchboard }
      CB3: { kind: breaker, like: breaker, from: main, to: upsInput, failsToOpen: 0.5 % }
      module: { kind: ups, from: upsInput, to: critical, rideThrough: 10 min, battery: strings, bypass: true }
      critical: { kind: bus, like: switchboard }
      CB4: { kind: breaker, like: breaker, from: critical, to: riser, failsToOpen: 0.5 % }
      busway: { kind: line, like: cable, length: 0.1, from: riser, to: hall }
      CB5: { kind: breaker, like: breaker, from: main, to: plant, failsToOpen: 0.5 % }
      racks:
        { kind: load, at: hall, power: 800, priority: 1, costs: &costs { outage: dropCost, downtime: downtimeCost } }
      cooling: { kind: load, at: plant, power: 350, priority: 1 }

  twoN:
    type: one-line
    title: 2N, two paths to racks with two cords
    switchingTime: 30 min
    times: [5 y]
    elements:
      utility: { kind: source, at: intake }

      CB1A: { kind: breaker, like: breaker, from: intake, to: primaryA }
      TA: { kind: transformer, like: transformer, from: primaryA, to: secondaryA, rating: 1250 }
      CB2A: { kind: breaker, like: breaker, from: secondaryA, to: normalA }
      genA: { kind: generator, at: emergencyA, startTime: 15 s, fuel: 48 h }
      emergencyA: { kind: bus, like: switchboard }
      ATSA: { kind: transfer-switch, like: transfer, from: [normalA, emergencyA], to: mainA, switchingTime: 3 s }
      mainA: { kind: bus, like: switchboard }
      CB3A: { kind: breaker, like: breaker, from: mainA, to: upsInputA, failsToOpen: 0.5 % }
      moduleA: { kind: ups, from: upsInputA, to: criticalA, rideThrough: 10 min, battery: stringsA, bypass: true }
      criticalA: { kind: bus, like: switchboard }
      CB4A: { kind: breaker, like: breaker, from: criticalA, to: riserA, failsToOpen: 0.5 % }
      buswayA: { kind: line, like: cable, length: 0.1, from: riserA, to: hallA }
      CB5A: { kind: breaker, like: breaker, from: mainA, to: plantA, failsToOpen: 0.5 % }

      CB1B: { kind: breaker, like: breaker, from: intake, to: primaryB }
      TB: { kind: transformer, like: transformer, from: primaryB, to: secondaryB, rating: 1250 }
      CB2B: { kind: breaker, like: breaker, from: secondaryB, to: normalB }
      genB: { kind: generator, at: emergencyB, startTime: 15 s, fuel: 48 h }
      emergencyB: { kind: bus, like: switchboard }
      ATSB: { kind: transfer-switch, like: transfer, from: [normalB, emergencyB], to: mainB, switchingTime: 3 s }
      mainB: { kind: bus, like: switchboard }
      CB3B: { kind: breaker, like: breaker, from: mainB, to: upsInputB, failsToOpen: 0.5 % }
      moduleB: { kind: ups, from: upsInputB, to: criticalB, rideThrough: 10 min, battery: stringsB, bypass: true }
      criticalB: { kind: bus, like: switchboard }
      CB4B: { kind: breaker, like: breaker, from: criticalB, to: riserB, failsToOpen: 0.5 % }
      buswayB: { kind: line, like: cable, length: 0.1, from: riserB, to: hallB }
      CB5B: { kind: breaker, like: breaker, from: mainB, to: plantB, failsToOpen: 0.5 % }

      racks: { kind: load, at: [hallA, hallB], power: 800, priority: 1, costs: *costs }
      cooling: { kind: load, at: [plantA, plantB], power: 350, priority: 1 }

requirements:
  - nPlusOne.costPerYear - twoN.costPerYear - annuity * extraPrice >= 0
  - twoN.loads.racks.notMaintainableCount <= 0
