// Systems that are solved as they are written, but are seldom what was meant.
import { inWords, quote } from "../../../common/suggest.js";
import { constantRate } from "../../../math/distributions/create.js";
import { type Literal, TRUE } from "../../../solvers/logic/graph.js";
import { shareOfLife } from "../../../system/features/common-cause-models.js";
import { literalsOf } from "../../../system/features/definition.js";
import type { DynamicGate } from "../../../system/features/feature.js";
import type { StandbyGate } from "../../../system/features/standby.js";
import { chanceAt } from "../../../system/methods/decision-diagram/unit-curve.js";
import { signatureOf } from "../../../system/methods/markov/erlang-stages.js";
import { policiesOf, type SystemModel } from "../../../system/model/model.js";
import { under } from "../../../system/model/traverse.js";
import { isRepaired, mayBeRepaired, type Unit, withoutCopyNumber } from "../../../system/model/unit.js";
import type { AnalysisContext } from "../../analysis-type.js";

type UnitTest = (unit: Unit, index: number) => boolean;

const mostNamed = 5;

export function namesOf(units: readonly Unit[]): string {
  const names = [...new Set(units.map(({ name }) => quote(withoutCopyNumber(name))))];
  const more = names.length - mostNamed;
  return inWords(more > 0 ? [...names.slice(0, mostNamed), `${more} more`] : names, "and");
}

/** The units that these gates can keep waiting. */
function waitersOf(model: SystemModel, gates: readonly DynamicGate[]): Set<number> {
  const ofGate = (gate: DynamicGate): number[] => {
    if (gate.kind !== "standby" && gate.kind !== "phases") return [];
    const entries = gate.inputs.map((input) => under(model, [input]).units);
    if (gate.kind === "phases") {
      const used = entries.map((units) => new Set(units));
      return model.units.flatMap((_, unit) => (used.every((units) => units.has(unit)) ? [] : unit));
    }
    const runsAtOnce = gate.switchesBack && gate.switchFailed === undefined;
    const runsWhileGood = (units: readonly number[], at: number): boolean =>
      at < gate.need && units.length === 1 && (runsAtOnce || !mayBeRepaired(model.units[units[0]]));
    return entries.filter((units, at) => !runsWhileGood(units, at)).flat();
  };
  return new Set(gates.flatMap(ofGate));
}

/** It fails as it would in service, so that waiting makes no difference to it. */
function isHot({ behaviour, standby }: Unit): boolean {
  if (behaviour.kind === "tested") return standby?.rate === behaviour.rate;
  if (behaviour.kind !== "timed") return behaviour.kind === "fixed";
  return standby?.life
    ? signatureOf(standby.life) === signatureOf(behaviour.life)
    : (standby?.rate ?? 0) === constantRate(behaviour.life);
}

function warnOfIdleKeys(model: SystemModel, { scope, path }: AnalysisContext): void {
  const { gates } = model;
  const stresses = policiesOf(model, "stress");
  const given = new Set(stresses.flatMap(({ standbyRate, units }) => (standbyRate ? units : [])));
  if (given.size === 0 && !model.units.some(({ standby }) => standby)) return;
  const waiters = waitersOf(model, gates);
  // A first entry often has the rates of its spares, and loses nothing by it.
  const listed = new Set(
    under(
      model,
      gates.flatMap((gate) => (gate.kind === "standby" ? gate.inputs : [])),
    ).units,
  );
  const mayWait = (unit: Unit, index: number): boolean =>
    waiters.has(index) || typeof unit.maintenance?.duty === "object";
  const failsInWait = ({ standby }: Unit, index: number): boolean =>
    Boolean(standby?.rate || standby?.life) || given.has(index);
  /** A key has its effect if any copy of the component feels it. */
  const warn = (has: UnitTest, feels: UnitTest, message: (names: string) => string): void => {
    const felt = new Set(model.units.filter(feels).map(({ name }) => withoutCopyNumber(name)));
    const idle = model.units.filter(
      (unit, index) => !unit.strikes && has(unit, index) && !felt.has(withoutCopyNumber(unit.name)),
    );
    if (idle.length > 0) scope.warn(path, message(namesOf(idle)));
  };
  const isSpare: UnitTest = (unit, index) => mayWait(unit, index) || listed.has(index);
  warn(
    ({ standby }) => Boolean(standby?.startFailure),
    mayWait,
    (names) =>
      `The startFailure of ${names} has no effect here, since only a unit that waits is started. List it as a spare under standby; for a transfer that may fail, give that block a coverage.`,
  );
  warn(
    (unit, index) => given.has(index) || (failsInWait(unit, index) && !isHot(unit)),
    isSpare,
    (names) =>
      `The standbyRate, dormancy or standbyLife of ${names} has no effect here, since a unit that is never a spare runs all the time. List it as a spare under standby.`,
  );
  warn(
    ({ standby }) => standby?.repair !== undefined,
    (unit, index) => isSpare(unit, index) && failsInWait(unit, index),
    (names) =>
      `The standbyMttr of ${names} has no effect here, since it is only for a spare that can fail while it waits.`,
  );
}

/** A support that a spare shares with the rest of the system would wait with it, and hardly ever fail. */
function warnOfSparesInUse(model: SystemModel, { scope, path }: AnalysisContext): void {
  const { gates } = model;
  if (!gates.some(({ kind }) => kind === "standby")) return;
  const outside = (gate: DynamicGate): readonly Literal[] => {
    if (gate.kind === "coverage") return [gate.blockFailed];
    return gate.kind === "standby" || gate.kind === "phases" ? literalsOf(gate).slice(gate.inputs.length) : gate.inputs;
  };
  const entries = gates.flatMap((gate) => (gate.kind === "standby" || gate.kind === "phases" ? gate.inputs : []));
  const inUse = [model.logic.top, ...entries]
    .flatMap((entry) => {
      const near = under(model, [entry], outside);
      const waiters = waitersOf(
        model,
        near.gates.map((index) => gates[index]).filter(({ kind }) => kind === "standby"),
      );
      return near.units.filter((unit) => waiters.has(unit)).map((unit) => model.units[unit]);
    })
    .filter((unit) => !unit.strikes && !isHot(unit));
  if (inUse.length > 0)
    scope.warn(
      path,
      `Outside its standby block ${namesOf(inUse)} is used too, yet it waits whenever its entry does, and then fails only at its standby rate. For a unit that always runs, give dormancy: 1.`,
    );
}

/** An entry that is failed from the first was never running, so nothing is drawn for its failure. */
function warnOfAssumedChangeovers(model: SystemModel, { scope, path }: AnalysisContext): void {
  const isSkipped = (gate: DynamicGate): boolean => {
    if (gate.kind === "coverage") return gate.inputs.includes(TRUE);
    if (gate.kind !== "standby" || !gate.inputs.slice(0, gate.need).includes(TRUE)) return false;
    const { units } = under(model, gate.inputs.slice(gate.need));
    return gate.switchFailed !== undefined || units.some((unit) => model.units[unit].standby?.startFailure);
  };
  if (model.gates.some(isSkipped))
    scope.warn(
      path,
      "The changeover from an entry that is assumed to have failed counts as done, so no startFailure, switch or coverage bears on it. For a failure at time 0, give the component probability: 1 instead.",
    );
}

function warnOfIdleStresses({ units, policies }: SystemModel, { scope, path }: AnalysisContext): void {
  const idle = policies.flatMap((rule) => {
    const own = rule.kind === "stress" ? rule.units.map((unit) => units[unit]).filter(({ strikes }) => !strikes) : [];
    return own.every(({ behaviour }) => behaviour.kind === "fixed") ? own : [];
  });
  if (idle.length > 0)
    scope.warn(
      path,
      `A load or stress has no effect on the fixed probability of ${namesOf(idle)}. Give a rate or a life.`,
    );
}

function warnOfFixedSwitch(model: SystemModel, { inputs, switchFailed }: StandbyGate, context: AnalysisContext): void {
  if (switchFailed === undefined) return;
  const unitsOf = (literals: readonly number[]): Unit[] =>
    under(model, literals).units.map((unit) => model.units[unit]);
  const fixed = unitsOf([switchFailed]).filter(({ behaviour }) => behaviour.kind === "fixed");
  if (fixed.length > 0 && unitsOf(inputs).some(isRepaired))
    context.scope.warn(
      context.path,
      `The switch ${namesOf(fixed)} has a fixed probability, so it is good or failed for all time. For a chance at each transfer, give the block a coverage.`,
    );
}

/** Shares of a probability stand for shares of a rate only while the probability is small. */
function warnOfLikelyShares({ units }: SystemModel, time: number, { scope, path }: AnalysisContext): void {
  const isLikely = ({ behaviour }: Unit): boolean =>
    behaviour.kind === "partial" && chanceAt(behaviour.of, time).down > 0.3;
  if (units.some(isLikely))
    scope.warn(
      [...path, "times"],
      "Common causes divide a probability here that is over 0.3, so the system's failure probability is likely to be understated.",
    );
}

/** What is said of members that their group cannot share out. */
function warnOfWholeLives(model: SystemModel, { scope, path }: AnalysisContext): void {
  const stresses = policiesOf(model, "stress");
  const [undivided, unshared]: Unit[][] = [[], []];
  for (const { sources, standbys } of policiesOf(model, "common-cause"))
    for (const member of sources) {
      const unit = model.units[member];
      const lives = [unit.standby, ...stresses.filter(({ units }) => units.includes(member))].flatMap(
        (own) => own?.life ?? [],
      );
      if (!standbys && unit.standby?.startFailure) unshared.push(unit);
      if (standbys && unit.behaviour.kind !== "partial" && lives.some((life) => !shareOfLife(life, 0.5)))
        undivided.push(unit);
    }
  if (undivided.length > 0)
    scope.warn(
      path,
      `Only an exponential or Weibull life can be shared with a common cause, so the standby or stressed life of ${namesOf(undivided)} has no effect on their common failures.`,
    );
  if (unshared.length > 0)
    scope.warn(
      path,
      `The binomial failure rate model has no common failure to start, so each of ${namesOf(unshared)} fails to start independently. Use a model with factors.`,
    );
}

export function warnOfModel(model: SystemModel, time: number | undefined, context: AnalysisContext): void {
  const gates = model.gates.filter((gate) => gate.kind === "standby");
  warnOfIdleKeys(model, context);
  warnOfSparesInUse(model, context);
  warnOfAssumedChangeovers(model, context);
  warnOfIdleStresses(model, context);
  warnOfWholeLives(model, context);
  for (const gate of gates) warnOfFixedSwitch(model, gate, context);
  if (time !== undefined) warnOfLikelyShares(model, time, context);
}
