import type { Literal } from "../../solvers/logic/graph.js";
import type { SystemModel } from "../model/model.js";
import { mayBeRepaired } from "../model/unit.js";
import type { GateLayout } from "../semantics/layout.js";
import { holds, isInForce, type Snapshot } from "../semantics/snapshot.js";
import { all, any, atLeast, possibly } from "../semantics/truth.js";
import type { GateDefinition } from "./definition.js";
import { switchingTimer } from "./switching.js";

/**
 * Selects `need` of its inputs to run, and is true while fewer than that are selected and working.
 * A unit that lies under some inputs of such gates waits, unless one of them is selected, working and itself not waiting.
 */
export interface StandbyGate {
  readonly kind: "standby";
  readonly inputs: readonly Literal[];
  readonly need: number;
  /** An earlier input takes over again once it works. Otherwise an input runs until it fails. */
  readonly switchesBack: boolean;
  /** While this is true the selection cannot change. A failed input stays selected until another replaces it. */
  readonly switchFailed?: Literal;
  /** It cannot select an input that another exclusive gate has. In one wave the earlier gate chooses first. */
  readonly isExclusive: boolean;
  /**
   * It is true for this long from each changeover, in which an input takes the place of another. The new one runs from
   * the start of that time. A failed input stays selected until another replaces it.
   */
  readonly switchingTime?: number;
  /** It is wanted only while this is true. Otherwise it is false, and all its inputs wait. */
  readonly when?: Literal;
}

const isWanted = ({ when }: StandbyGate, now: Snapshot): boolean => when === undefined || holds(now, when);

function select(own: GateLayout<StandbyGate>, before: Snapshot | undefined, now: Snapshot): boolean {
  const { gate, slots, competingClaims, runEnds } = own;
  const { inputs, switchFailed, switchingTime } = gate;
  const { state } = now;
  const keepsFailed = switchFailed !== undefined || switchingTime !== undefined;
  const hasSelection = keepsFailed && slots.some((slot) => state[slot]);
  if (hasSelection && switchFailed !== undefined && holds(now, switchFailed)) return false;
  // Bit 1 is the old selection, and bit 2 the new.
  let wanted = gate.need;
  let isChangeover = false;
  for (let run = 0, start = 0; run < runEnds.length && wanted > 0; start = runEnds[run++]) {
    for (let wasSelected = 1; wasSelected >= 0; wasSelected--) {
      for (let at = start; at < runEnds[run] && wanted > 0; at++) {
        if (state[slots[at]] !== wasSelected || holds(now, inputs[at])) continue;
        if (!wasSelected && competingClaims[at].length > 0 && competingClaims[at].some((slot) => state[slot])) continue;
        state[slots[at]] |= 2;
        isChangeover ||= !wasSelected;
        wanted--;
      }
    }
  }
  let hasReleased = false;
  for (let at = 0; at < slots.length; at++) {
    const isDropped = state[slots[at]] === 1;
    if (isDropped && competingClaims[at].length > 0 && !holds(now, inputs[at])) hasReleased = true;
    state[slots[at]] = isDropped ? (keepsFailed && wanted-- > 0 ? 1 : 0) : state[slots[at]] >> 1;
  }
  if (switchingTime !== undefined && isChangeover && hasSelection && before) {
    state[own.flag] = 1;
    state[own.progress] = 0;
  }
  return hasReleased;
}

export const standby: GateDefinition<StandbyGate> = {
  output({ gate, slots, flag }, now) {
    let running = 0;
    for (let at = 0; at < slots.length; at++) if (now.state[slots[at]] && !holds(now, gate.inputs[at])) running++;
    return (running < gate.need && isWanted(gate, now)) || now.state[flag] === 1;
  },

  move(own, before, now) {
    if (isInForce(own, now) && isWanted(own.gate, now)) return select(own, before, now);
    const { slots, competingClaims, flag, progress } = own;
    const hadShared = slots.some((slot, at) => now.state[slot] && competingClaims[at].length > 0);
    for (const slot of [...slots, flag, progress]) now.state[slot] = 0;
    return hadShared;
  },

  timer: ({ switchingTime }) => (switchingTime === undefined ? undefined : switchingTimer(switchingTime)),

  causes: ({ gate: { inputs, switchFailed } }, now) =>
    [...inputs, ...(switchFailed === undefined ? [] : [switchFailed])].filter((input) => holds(now, input)),

  givenFailures({ inputs, need, switchesBack, switchFailed, isExclusive, switchingTime, when }, truthOf) {
    const down = inputs.map(truthOf);
    const needsSpare = any(down.slice(0, need));
    const isStuck = switchFailed !== undefined && all([truthOf(switchFailed), any(down)]);
    const isChanging = switchingTime !== undefined && (switchesBack ? needsSpare : any(down));
    const isAtRisk = any([isStuck, isChanging, isExclusive && needsSpare]);
    return all([
      when === undefined || truthOf(when),
      any([atLeast(inputs.length - need + 1, down), possibly(isAtRisk)]),
    ]);
  },

  staticEquivalent: ({ inputs, need }, graph, copyOf) => graph.atLeast(inputs.length - need + 1, inputs.map(copyOf)),

  keepsCutSets: ({ switchFailed, isExclusive, switchingTime }) =>
    switchFailed === undefined && !isExclusive && switchingTime === undefined,

  assumptions: (gate, { units, gates }) =>
    gate.when !== undefined
      ? ["a standby unit waits at its standby rate, 0 unless given, until it is needed"]
      : [
          `a spare waits at its standby rate, 0 unless given, and takes over at once${gates.some((own) => "switchingTime" in own && own.switchingTime) ? " unless its block has a switching time" : ""}`,
          gate.switchingTime !== undefined &&
            `a block with a switching time is down during each changeover${gate.switchesBack ? ", the one back to a repaired unit too" : ""}`,
          gate.switchFailed !== undefined && "there is no changeover while the switch has failed",
          gate.isExclusive && "a shared spare serves the first that claims it",
          units.some(mayBeRepaired) &&
            (gate.switchesBack
              ? "a repaired unit takes over again from later ones"
              : "a repaired unit waits as a spare"),
        ],
};

/** Once every unit works again, its selection is that of a new system. */
export function returnsToFirstInputs(gate: StandbyGate, { gates }: SystemModel): boolean {
  const isClaimed = (input: Literal): boolean =>
    gates.some(
      (other) => other !== gate && other.kind === "standby" && other.isExclusive && other.inputs.includes(input),
    );
  return gate.switchesBack && !(gate.isExclusive && gate.inputs.slice(0, gate.need).some(isClaimed));
}
