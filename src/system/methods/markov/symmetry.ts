import { nodeOf } from "../../../solvers/logic/graph.js";
import { literalsOf } from "../../features/definition.js";
import { mayBeHidden } from "../../features/hidden-failure.js";
import { phaseGateOf } from "../../features/phases.js";
import type { StandbyGate } from "../../features/standby.js";
import { mayFailToStart } from "../../features/start-failure.js";
import { policiesOf } from "../../model/model.js";
import { singlePointsOf } from "../../model/single-points.js";
import { dynamicGateOf, under } from "../../model/traverse.js";
import type { PolicyLayout } from "../../semantics/layout.js";
import type { State } from "../../semantics/snapshot.js";
import { LabelledGraph } from "./automorphisms.js";
import { signatureOf } from "./erlang-stages.js";
import type { ChainLayout } from "./layout.js";

/** Parts of a system that can change places. States that differ only so are one, so the parts are in effect counted. */
export interface Family {
  /** The slots of each part. */
  readonly parts: readonly (readonly number[])[];
  /** Where each part is a single unit: those units. */
  readonly twins?: readonly number[];
}

type RunEnds = readonly (readonly number[])[];

/** For policies that name most units: each unit's part in them, as part of what that unit is. */
function unitKinds({ model, units }: ChainLayout): string[] {
  const duties = new Map(
    policiesOf(model, "team").flatMap(({ units: own, ranks }, team) =>
      own.map((unit, at) => [unit, [team, ranks[at]]] as const),
    ),
  );
  const renewals = phaseGateOf(model)?.phases.map(({ renewed }) => new Set(renewed));
  return units.map(({ index, unit, stopsWhileDown }) =>
    signatureOf([
      { ...unit, name: 0, strikes: !unit.strikes },
      duties.get(index),
      stopsWhileDown,
      renewals?.map((renewed) => renewed.has(index)),
    ]),
  );
}

/**
 * What tells a policy from others that are written alike, and its events and units from each other by their places.
 * Undefined for one that is told by `unitKinds`, or treats all units alike.
 */
function orderIn({
  policy,
  slot,
}: PolicyLayout): { readonly isInTurn: boolean; readonly isOrdered: boolean } | undefined {
  switch (policy.kind) {
    case "stress":
      return { isInTurn: (policy.life ?? policy.standbyRate ?? policy.shares) !== undefined, isOrdered: false };
    case "trigger":
      return { isInTurn: slot > 0, isOrdered: slot > 0 };
    case "sequence":
      return { isInTurn: false, isOrdered: true };
    case "common-cause": {
      const shares = policy.sources.map((_, at) => signatureOf([policy.standbys?.[at], policy.startFailures[at]]));
      return { isInTurn: false, isOrdered: new Set(shares).size > 1 };
    }
    case "planned-outage":
    case "exclusion":
    case "reveal":
    case "renewal":
    case "spare-pool":
      return { isInTurn: false, isOrdered: false };
    case "team":
    case "stop-while-down":
    case "restoration":
    case "periodic-renewal":
    case "throughput":
    case "costs":
      return undefined;
  }
}

/** Runs of neighbouring spares that are alike and that waiting leaves as good as each other. */
function likelyRuns({ model, units }: ChainLayout, gate: StandbyGate, kinds: readonly string[]): number[] {
  // A change of phase has a gate choose afresh, and so go back to an earlier spare of another age.
  const keepsChoice = !gate.switchesBack && !phaseGateOf(model);
  const keys = gate.inputs.map((input, at) => {
    const below = under(model, [input]);
    const own = below.units.filter((unit) => !model.units[unit].strikes).map((unit) => units[unit]);
    if (own.length !== 1 || below.gates.length > 0) return at;
    const [{ index, unit, lives }] = own;
    // An entry that overlooks a mode counts a failed spare as good.
    if (!singlePointsOf({ ...model, logic: { ...model.logic, top: input } }).has(index)) return at;
    // Going back to a like unit is a changeover all the same.
    if (gate.switchesBack && gate.switchingTime !== undefined) return at;
    // A spare that was repaired while the switch had failed must start before it takes over again.
    if (gate.switchesBack && gate.switchFailed !== undefined && mayFailToStart(own[0])) return at;
    const hasNoAge = [...lives.values()].every(({ stages }) => stages === 1);
    return hasNoAge || (keepsChoice && !unit.standby?.life) ? kinds[index] : at;
  });
  return keys.flatMap((key, at) => (key === keys[at + 1] ? [] : at + 1));
}

/** Several units can join a queue, or call for a decision, in one instant: the model's order then decides. */
function hasTies({ model, units }: ChainLayout): boolean {
  const { gates, policies } = model;
  return (
    units.some(({ place }) => place) &&
    (policies.some(({ kind }) => kind === "trigger" || kind === "reveal") ||
      units.some(({ renews, commonCauses }) => renews.length > 0 && commonCauses.length > 0) ||
      gates.some((gate) => gate.kind === "coverage" && gate.damage > 0) ||
      model.units.some((unit) => mayBeHidden(unit) || unit.standby?.startFailure || unit.behaviour.kind === "tested"))
  );
}

function familiesOf(layout: ChainLayout, kinds: readonly string[], runEnds: RunEnds): Family[] {
  const { model, units, gates, policies } = layout;
  const graph = new LabelledGraph();
  const [slotsAt, unitAt] = [new Map<number, number[]>(), new Map<number, number>()];
  const add = (kind: string, slots: readonly number[]): number => {
    const node = graph.addNode(kind);
    slotsAt.set(
      node,
      slots.filter((slot) => slot > 0),
    );
    return node;
  };
  const read = (from: number, literal: number, label: number): void =>
    graph.addEdge(from, nodeOf(literal), 2 * label + (literal & 1));
  for (const gate of model.logic.graph.gates) {
    const own = gates[dynamicGateOf(gate) ?? -1];
    if (own) add(signatureOf({ ...own.gate, inputs: 0, switchFailed: 0, blockFailed: 0 }), [own.flag, own.progress]);
    else add(`${gate.kind} ${gate.kind === "atLeast" ? gate.parameter : ""}`, []);
  }
  const unitNodes = units.map(({ index, condition, stage, place }) => add(kinds[index], [condition, stage, place]));
  unitNodes.forEach((node, unit) => unitAt.set(node, unit));
  model.logic.graph.gates.forEach(({ kind, inputs, parameter }, node) => {
    inputs.forEach((input, at) => read(node, input, kind === "choice" ? at : 0));
    const event = kind === "variable" ? model.events[parameter] : undefined;
    if (event) graph.addEdge(node, unitNodes[event.unit], event.mode ?? 0);
  });
  gates.forEach(({ gate, node, slots, competingClaims }, index) => {
    slots.forEach((slot, at) => {
      // Gates that share a spare choose in turn, so each one's turn is part of what it is.
      const member = add(`input ${competingClaims[at].filter((other) => other < slot).length}`, [slot]);
      const label =
        gate.kind === "coverage" ? 0 : gate.kind === "standby" ? runEnds[index].findIndex((end) => end > at) : at;
      graph.addEdge(node, member, 2 * label + 2);
      read(member, gate.inputs[at], 0);
    });
    for (const literal of literalsOf(gate).slice(slots.length)) read(node, literal, 0);
  });
  policies.forEach((own, index) => {
    const { policy, slot } = own;
    const order = orderIn(own);
    if (!order) return;
    const place = (at: number): number => (order.isOrdered ? at : 0);
    const node = add(
      signatureOf({ ...policy, when: 0, inputs: 0, units: 0, sources: 0, turn: order.isInTurn && index }),
      [slot],
    );
    literalsOf(policy).forEach((literal, at) => read(node, literal, place(at)));
    if ("units" in policy) policy.units.forEach((unit, at) => graph.addEdge(node, unitNodes[unit], 2 * place(at)));
    if ("sources" in policy)
      policy.sources?.forEach((unit, at) => graph.addEdge(node, unitNodes[unit], 2 * place(at) + 1));
  });
  read(add("top", []), model.logic.top, 0);

  const isTied = hasTies(layout);
  const counted = new Set<number>();
  return graph.families().flatMap((family): Family[] => {
    const members = family.map((part) => part.flatMap((node) => unitAt.get(node) ?? []));
    const twins = members.every((own) => own.length === 1 && !counted.has(own[0])) ? members.flat() : undefined;
    if (isTied && !(twins && Math.max(...twins) - Math.min(...twins) < twins.length)) return [];
    for (const unit of twins ?? []) counted.add(unit);
    return [{ parts: family.map((part) => part.flatMap((node) => slotsAt.get(node) ?? [])), twins }];
  });
}

/** Finds the families, and tells each standby gate within which runs of its inputs it makes no difference which one runs. */
export function useSymmetry(layout: ChainLayout): Family[] {
  const kinds = unitKinds(layout);
  const likely = layout.gates.map(({ gate }) => (gate.kind === "standby" ? likelyRuns(layout, gate, kinds) : []));
  const tentative = familiesOf(layout, kinds, likely);
  // A run stands only if its spares turn out to be twins in all the rest of the model too.
  const standbySlots = new Set(layout.gates.flatMap(({ gate, slots }) => (gate.kind === "standby" ? slots : [])));
  const familyAt = new Map<number, Family>();
  for (const family of tentative) {
    const own = family.parts.flat().filter((slot) => standbySlots.has(slot));
    if (family.twins && own.length === family.parts.length) for (const slot of own) familyAt.set(slot, family);
  }
  const runs = layout.gates.map(({ slots }, index) =>
    slots.flatMap((slot, at) =>
      !likely[index].includes(at + 1) && familyAt.has(slot) && familyAt.get(slot) === familyAt.get(slots[at + 1])
        ? []
        : at + 1,
    ),
  );
  const stands = likely.every((ends, index) => ends.length === 0 || ends.length === runs[index].length);
  for (const own of layout.gates)
    if (own.gate.kind === "standby" && own.gate.switchesBack) own.runEnds = runs[own.index];
  return stands ? tentative : familiesOf(layout, kinds, runs);
}

export function compareParts(state: State, a: readonly number[], b: readonly number[]): number {
  for (let i = 0; i < a.length; i++) if (state[a[i]] !== state[b[i]]) return state[b[i]] - state[a[i]];
  return 0;
}

/** Puts the parts of every family in one order. They are nearly in it already, which suits an insertion sort. */
export function sortParts(state: State, families: readonly Family[]): void {
  for (const { parts } of families) {
    for (let next = 1; next < parts.length; next++) {
      for (let at = next; at > 0 && compareParts(state, parts[at - 1], parts[at]) > 0; at--) {
        const [a, b] = [parts[at - 1], parts[at]];
        for (let i = 0; i < a.length; i++) {
          const value = state[a[i]];
          state[a[i]] = state[b[i]];
          state[b[i]] = value;
        }
      }
    }
  }
}
