# The IEEE Gold Book Standard Network as a one-line, with the equipment figures of Department of the Army TM 5-698-1 (2003),
# table 4-2. The connections follow its table 4-3. gold-book.yaml has the same network as block diagrams.
bathtub: 1
title: IEEE Gold Book Standard Network, from its one-line
description: >-
  Two utility feeders and a two-of-four diesel plant supply two tied main buses, their lighting loads, and two tied
  mechanical buses. The first analysis switches in no time, as the manual's own model does. The second takes the
  15 minutes that the manual allows for switching by hand.

parameters:
  # The manual shares a breaker's rate equally between opening and shorting.
  openBreaker: 0.00553 /y # drawout, normally open, over 600 A
  closedBreaker: 0.00185 /y # drawout, normally closed, over 600 A
  smallBreaker: 0.00021 /y # drawout, normally closed, under 600 A
  fixedBreaker: 0.0052 /y # three-phase fixed, normally closed, up to 600 A
  fixedTie: 0.00343 /y # three-phase fixed, normally open, over 600 A
  # In the manual's logic a shorted tie breaker drops no load. Set this to 1 for a short that takes out both its buses.
  tieShorts: 0

components:
  utility: { rate: 1.956 /y, mttr: 1.32 h }
  aerial: { rate: 0.04717 /y, mttr: 1.82 h, description: "15 kV line, for each mile" }
  disconnect: { rate: 0.00174 /y, mttr: 1 h }
  fuse: { rate: 0.10154 /y, mttr: 4 h }
  transformer: { rate: 0.00111 /y, mttr: 5 h, description: "3,000 kVA" }
  busDuct: { rate: 0.000125 /y, mttr: 12.9 h, description: For each foot }
  buried: { rate: 0.00201 /y, mttr: 11.22 h, description: "Cable, for each 1,000 ft" }
  exposed: { rate: 0.00012 /y, mttr: 2.5 h, description: "Cable, for each 1,000 ft" }
  # The manual's generator fails at the same rate whether it runs or waits.
  diesel: { rate: 0.1235 /y, dormancy: 1, mttr: 18.28 h, capacity: 1500 }
  insulatedBar: { rate: 0.0017 /y, mttr: 2.4 h }
  bareBar: { rate: 0.00949 /y, mttr: 7.29 h }

  standbyBreaker: { rate: openBreaker, mttr: 2 h }
  largeBreaker: { rate: closedBreaker / 2, mttr: 0.5 h }
  lightingBreaker: { rate: smallBreaker / 2, mttr: 6 h }
  incomingBreaker: { rate: 0.0096 /y, mttr: 9.6 h }
  panelBreaker: { rate: fixedBreaker, mttr: 5.8 h }
  mainTie:
    mttr: 0.5 h
    modes: { open: { rate: closedBreaker }, short: { rate: tieShorts * openBreaker / 2, mttr: 2 h } }
  mechanicalTie: { mttr: 37.5 h, modes: { open: { rate: fixedTie }, short: { rate: tieShorts * fixedTie / 2 } } }

  # The short circuits of the breakers on each bus, which the manual counts as faults of that bus
  generatorBreakerShorts: { rate: 5 * openBreaker / 2, mttr: 2 h }
  largeBreakerShorts: { rate: 4 * closedBreaker / 2, mttr: 0.5 h }
  panelBreakerShorts: { rate: 2 * fixedBreaker / 2, mttr: 5.8 h }

analyses:
  instant:
    type: one-line
    title: With instant switching
    switchingTime: 0
    elements: &network # The powers are ours. They are chosen so that the whole site needs two generators.
      G1: { kind: generator, like: diesel, at: G1 out }
      cableG1: { kind: line, like: buried, from: G1 out, to: G1 end }
      CBG1: { kind: breaker, like: standbyBreaker, from: G1 end, to: generators }
      G2: { kind: generator, like: diesel, at: G2 out }
      cableG2: { kind: line, like: buried, from: G2 out, to: G2 end }
      CBG2: { kind: breaker, like: standbyBreaker, from: G2 end, to: generators }
      G3: { kind: generator, like: diesel, at: G3 out }
      cableG3: { kind: line, like: buried, from: G3 out, to: G3 end }
      CBG3: { kind: breaker, like: standbyBreaker, from: G3 end, to: generators }
      G4: { kind: generator, like: diesel, at: G4 out }
      cableG4: { kind: line, like: buried, from: G4 out, to: G4 end }
      CBG4: { kind: breaker, like: standbyBreaker, from: G4 end, to: generators }
      generators: { kind: bus, like: insulatedBar }
      shortsG: { kind: bus, like: generatorBreakerShorts, at: generators }

      utilityA: { kind: source, like: utility, at: A1 }
      lineA: { kind: line, like: aerial, length: 1, from: A1, to: A2 }
      switchA: { kind: switch, like: disconnect, from: A2, to: A3 }
      fuseA: { kind: fuse, like: fuse, from: A3, to: A4 }
      dropA: { kind: line, like: aerial, length: 300 / 5280, from: A4, to: A5 }
      TA: { kind: transformer, like: transformer, from: A5, to: A6 }
      ductA: { kind: line, like: busDuct, length: 1000, from: A6, to: A7 }
      CB1A: { kind: breaker, like: largeBreaker, from: A7, to: mainA }
      CB2A: { kind: breaker, like: standbyBreaker, from: generators, to: A8, oneWay: true }
      standbyA: { kind: line, like: buried, from: A8, to: A9 }
      CB3A: { kind: breaker, like: standbyBreaker, from: A9, to: mainA, normally: open, oneWay: true }
      mainA: { kind: bus, like: bareBar }
      shorts1A: { kind: bus, like: largeBreakerShorts, at: mainA }
      shorts2A: { kind: bus, like: lightingBreaker, at: mainA }
      CB4A: { kind: breaker, like: lightingBreaker, from: mainA, to: A10 }
      cable1A: { kind: line, like: exposed, length: 0.8, from: A10, to: A11 }
      CB5A: { kind: breaker, like: panelBreaker, from: A11, to: A12 }
      CB6A: { kind: breaker, like: largeBreaker, from: mainA, to: A13 }
      cable2A: { kind: line, like: exposed, length: 1, from: A13, to: A14 }
      CB7A: { kind: breaker, like: incomingBreaker, from: A14, to: mechanicalA }
      mechanicalA: { kind: bus, like: bareBar }
      shorts3A: { kind: bus, like: panelBreakerShorts, at: mechanicalA }
      CB8A: { kind: breaker, like: panelBreaker, from: mechanicalA, to: A15 }
      mainBusA: { kind: load, at: mainA, power: 800 }
      lightingA: { kind: load, at: A12, power: 100 }
      mechanicalBusA: { kind: load, at: mechanicalA, power: 300 }
      motorsA: { kind: load, at: A15, power: 300 }

      utilityB: { kind: source, like: utility, at: B1 }
      lineB: { kind: line, like: aerial, length: 1, from: B1, to: B2 }
      switchB: { kind: switch, like: disconnect, from: B2, to: B3 }
      fuseB: { kind: fuse, like: fuse, from: B3, to: B4 }
      dropB: { kind: line, like: aerial, length: 300 / 5280, from: B4, to: B5 }
      TB: { kind: transformer, like: transformer, from: B5, to: B6 }
      ductB: { kind: line, like: busDuct, length: 1000, from: B6, to: B7 }
      CB1B: { kind: breaker, like: largeBreaker, from: B7, to: mainB }
      CB2B: { kind: breaker, like: standbyBreaker, from: generators, to: B8, oneWay: true }
      standbyB: { kind: line, like: buried, from: B8, to: B9 }
      CB3B: { kind: breaker, like: standbyBreaker, from: B9, to: mainB, normally: open, oneWay: true }
      mainB: { kind: bus, like: bareBar }
      shorts1B: { kind: bus, like: largeBreakerShorts, at: mainB }
      shorts2B: { kind: bus, like: lightingBreaker, at: mainB }
      CB4B: { kind: breaker, like: lightingBreaker, from: mainB, to: B10 }
      cable1B: { kind: line, like: exposed, length: 1, from: B10, to: B11 }
      CB5B: { kind: breaker, like: panelBreaker, from: B11, to: B12 }
      CB6B: { kind: breaker, like: largeBreaker, from: mainB, to: B13 }
      cable2B: { kind: line, like: exposed, length: 1, from: B13, to: B14 }
      CB7B: { kind: breaker, like: incomingBreaker, from: B14, to: mechanicalB }
      mechanicalB: { kind: bus, like: bareBar }
      shorts3B: { kind: bus, like: panelBreakerShorts, at: mechanicalB }
      CB8B: { kind: breaker, like: panelBreaker, from: mechanicalB, to: B15 }
      mainBusB: { kind: load, at: mainB, power: 800 }
      lightingB: { kind: load, at: B12, power: 100 }
      mechanicalBusB: { kind: load, at: mechanicalB, power: 300 }
      motorsB: { kind: load, at: B15, power: 300 }

      mainTie: { kind: breaker, from: mainA, to: mainB, normally: open }
      mechanicalTie: { kind: breaker, from: mechanicalA, to: mechanicalB, normally: open }

  byHand:
    type: one-line
    title: With 15 minutes of switching
    switchingTime: 15 min
    elements: *network
