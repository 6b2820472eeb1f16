// Splits a plant's units into groups that are independent of each other, each with the chances of its states.
import type { Control } from "../../../common/control.js";
import { lazy } from "../../../common/lazy.js";
import { exitRates } from "../../../solvers/markov/chain.js";
import { fateOf } from "../../../solvers/markov/long-run.js";
import { Transient } from "../../../solvers/markov/transient.js";
import { featuresOfUnit } from "../../features/feature.js";
import { DELAY, FAILURE, IN_SERVICE, NO_CREW, type PlantState } from "../../flow/capacities.js";
import { partOfModel } from "../../model/copy.js";
import type { SystemModel } from "../../model/model.js";
import { lifeOf, repairOf } from "../../model/unit.js";
import { DependencyGroups } from "../../plan/dependency-groups.js";
import { DELAYED, stepOf, wayOf } from "../../semantics/snapshot.js";
import { ownCurve } from "../decision-diagram/unit-curve.js";
import { explore } from "../markov/explore.js";
import { isReady, Queues } from "../markov/queues.js";
import { StateGenerator } from "../markov/state-generator.js";

/** A chain is tried for this many units that depend on each other, and may have this many states. */
const [mostTied, mostStates] = [12, 3000];

/** A state of the plant, which each group writes its part of. */
export class TrialState implements PlantState {
  readonly causes: Int8Array;
  readonly modes: Int32Array;
  readonly selections: (readonly number[])[] = [];
  readonly gates = {
    isSelected: (gate: number, entry: number): boolean => this.selections[gate][entry] === 1,
    isChangingOver: (): boolean => false,
  };

  constructor(units: number) {
    this.causes = new Int8Array(units).fill(IN_SERVICE);
    this.modes = new Int32Array(units);
  }

  causeOf(unit: number): number {
    return this.causes[unit];
  }

  modeOf(unit: number): number {
    return this.modes[unit];
  }

  isWaiting(): boolean {
    return false;
  }
}

export interface UnitGroup {
  readonly units: readonly number[];
  readonly isChain: boolean;
  /** The fastest rate at which its chances change. Undefined if they do not follow constant rates. */
  readonly pace: number | undefined;
  /** At a time from new, or with Infinity in the long run. */
  chancesAt(time: number): ArrayLike<number>;
  enter(state: number, into: TrialState): void;
}

function alone(model: SystemModel, index: number): UnitGroup {
  const unit = model.units[index];
  const curve = ownCurve(unit.behaviour, 0);
  const shares = unit.modes.length > 0 ? unit.modes.map(({ share }) => share) : [1];
  const paces = [lifeOf(unit), repairOf(unit, 0, false)].map((time) => (time ? 1 / time.mean : 0));
  return {
    units: [index],
    isChain: false,
    pace: featuresOfUnit(unit).some(({ kind }) => kind === "non-exponential") ? undefined : paces[0] + paces[1],
    chancesAt(time) {
      const down = time === Infinity ? curve.longRun().down : curve.down(time);
      return [1 - down, ...shares.map((share) => share * down)];
    },
    enter(state, into) {
      into.causes[index] = state === 0 ? IN_SERVICE : FAILURE;
      into.modes[index] = state - 1;
    },
  };
}

function chained(model: SystemModel, items: readonly number[], control: Control): UnitGroup | undefined {
  const units = items.filter((item) => item < model.units.length);
  const gates = items.slice(units.length).map((item) => item - model.units.length);
  if (units.length > mostTied) return undefined;
  const generator = new StateGenerator(partOfModel(model, items, []), { stopsAtFailure: false, namesUnits: true });
  const generated = explore(generator, { mostStates, mostClocked: 1 }, control);
  if (!generated || generated.clocked) return undefined;
  const { layout } = generator;
  const { chain, initial } = generated;
  const queues = new Queues(layout);
  const states = Array.from({ length: chain.size }, (_, index) => {
    const state = generated.stateAt(index);
    const causes: number[] = layout.units.map(({ condition }) =>
      state[condition] === 0 ? IN_SERVICE : stepOf(state[condition]) === DELAYED ? DELAY : FAILURE,
    );
    for (const team of layout.teams) {
      const served = !team.travel || state[team.isPresent] ? queues.served(state, team) : [];
      for (const own of team.ranks.flat())
        if (isReady(state, own) && !served.includes(own)) causes[own.index] = NO_CREW;
    }
    return {
      causes,
      modes: layout.units.map(({ condition, modes }) => wayOf(state[condition]) % modes),
      selections: layout.gates.map(({ slots }) => slots.map((slot) => state[slot])),
    };
  });
  const transient = lazy(() => new Transient(chain, control));
  return {
    units,
    isChain: true,
    pace: exitRates(chain).reduce((a, b) => Math.max(a, b), 0),
    chancesAt: (time) =>
      time === Infinity ? fateOf(chain, initial, control).chances : transient().advance(initial, time),
    enter(state, into) {
      const { causes, modes, selections } = states[state];
      units.forEach((unit, at) => {
        into.causes[unit] = causes[at];
        into.modes[unit] = modes[at];
      });
      gates.forEach((gate, at) => {
        into.selections[gate] = selections[at];
      });
    },
  };
}

/** Undefined if some units that depend on each other have no small chain. */
export function unitGroupsOf(model: SystemModel, control: Control): UnitGroup[] | undefined {
  const ties = new DependencyGroups(model);
  const sets = [...ties.sets().values()].map((items) => items.toSorted((a, b) => a - b));
  const groups: UnitGroup[] = [];
  // The largest are the likeliest to be refused.
  for (const items of sets.sort((a, b) => b.length - a.length)) {
    const group = items.some((item) => ties.dependent.has(item))
      ? chained(model, items, control)
      : alone(model, items[0]);
    if (!group) return undefined;
    groups.push(group);
  }
  return groups;
}
