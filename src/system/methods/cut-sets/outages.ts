// How the outages of each event come about in the long run, and how long they last.
import { groupBy } from "../../../common/group-by.js";
import { createDistribution } from "../../../math/distributions/create.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import { sum } from "../../../math/sum.js";
import { type Literal, nodeOf } from "../../../solvers/logic/graph.js";
import type { Schedule } from "../../features/maintenance.js";
import type { SparePool } from "../../features/operations.js";
import type { Team } from "../../features/team.js";
import { policiesOf, policyOf, type SystemModel } from "../../model/model.js";
import { under } from "../../model/traverse.js";
import { lifeOf, repairOf, type Unit } from "../../model/unit.js";
import { longestFor } from "./repairs.js";

/** A unit that waits until one of `needs` is true. */
export interface Waiting {
  readonly needs: readonly Literal[];
  readonly runningRate: number;
  readonly standbyRate: number;
  readonly startFailure: number;
}

export interface Outage {
  readonly event: number;
  /** How often it begins; for a unit that waits, how often it would if that always ran. */
  readonly rate: number;
  /** In place of a rate and a length: the chance that it is there for all time. */
  readonly chance?: number;
  readonly delay?: Distribution;
  readonly repair?: Distribution;
  /** The failure is hidden until the next of these. */
  readonly tests?: readonly Schedule[];
  /** If it waits for nothing. */
  readonly meanLength: number;
  readonly team?: Team;
  readonly rank: number;
  readonly pool?: SparePool;
  /** The rate at which all the units of its pool take parts. */
  readonly poolRate: number;
  /** About the most that waiting for a part, and behind one other repair, adds to its mean length. */
  readonly longestWait: number;
  readonly isPlanned: boolean;
  readonly waiting?: Waiting;
  /** The events whose beginning may set it off, each with its chance. */
  readonly triggers?: ReadonlyMap<number, number>;
}

/** A fault that is gone at once still trips what it trips. */
const instant = createDistribution({ distribution: "fixed", value: 1e-9 });

function eventsUnder({ logic }: SystemModel, literal: Literal): number[] {
  const nodes = new Set([nodeOf(literal)]);
  for (const node of nodes) for (const input of logic.graph.gates[node].inputs) nodes.add(nodeOf(input));
  return [...nodes]
    .map((node) => logic.graph.gates[node])
    .flatMap(({ kind, parameter }) => (kind === "variable" ? parameter : []));
}

/** For each unit that waits, what it waits for. A common failure waits while all its members do. */
function needsOf(model: SystemModel): Map<number, Literal[]> {
  const needs = new Map<number, Literal[]>();
  for (const gate of model.gates) {
    if (gate.kind !== "standby" || gate.when === undefined) continue;
    for (const unit of under(model, gate.inputs).units) if (!model.units[unit].strikes) needs.set(unit, [gate.when]);
  }
  for (const { units, sources, standbys } of policiesOf(model, "common-cause"))
    if (standbys && sources.every((member) => needs.has(member)))
      needs.set(units[0], [...new Set(sources.flatMap((member) => needs.get(member) ?? []))]);
  return needs;
}

function lengthsOf(unit: Unit, mode: number): Pick<Outage, "delay" | "repair" | "tests" | "meanLength"> {
  const own = repairOf(unit, mode, false);
  const [delay, repair] = [unit.delay, own?.mean === 0 ? instant : own];
  const tests = unit.behaviour.kind === "tested" ? unit.behaviour.test.schedules : undefined;
  const hidden = tests ? 0.5 / sum(tests.map(({ every }) => 1 / every)) : 0;
  return { delay, repair, tests, meanLength: hidden + (delay?.mean ?? 0) + (repair?.mean ?? 0) };
}

/** By event. */
export function outagesOf(model: SystemModel): Outage[] {
  const needs = needsOf(model);
  const planned = new Set(policyOf(model, "planned-outage")?.units);
  const triggers = new Map<number, Map<number, number>>();
  for (const { when, units, probability } of policiesOf(model, "trigger")) {
    const own = triggers.get(units[0]) ?? new Map<number, number>();
    triggers.set(units[0], own);
    for (const event of eventsUnder(model, when)) own.set(event, probability);
  }
  const outages = model.events.map(({ unit: index, mode = 0 }, event): Outage => {
    const unit = model.units[index];
    const { behaviour, modes, standby } = unit;
    const share = modes[mode]?.share ?? 1;
    const own = {
      event,
      rank: 0,
      poolRate: 0,
      longestWait: 0,
      isPlanned: planned.has(index),
      ...lengthsOf(unit, mode),
      triggers: triggers.get(index),
    };
    if (behaviour.kind === "fixed") return { ...own, rate: 0, chance: share * behaviour.chance.down };
    const life = lifeOf(unit)?.mean ?? Infinity;
    const down =
      modes.length === 0 ? own.meanLength : sum(modes.map((other, at) => other.share * lengthsOf(unit, at).meanLength));
    const waiting = needs.has(index)
      ? {
          needs: needs.get(index) ?? [],
          runningRate: share / life,
          standbyRate: share * (standby?.rate ?? 0),
          startFailure: share * (standby?.startFailure ?? 0),
        }
      : undefined;
    return { ...own, rate: share / (life + down), waiting };
  });
  return withQueues(model, outages);
}

function withQueues(model: SystemModel, plain: readonly Outage[]): Outage[] {
  const outages = [...plain];
  const eventsOf = groupBy(plain, ({ event }) => model.events[event].unit);
  const servedBy = ({ units }: Team | SparePool): Outage[][] =>
    units.map((unit) => eventsOf.get(unit)?.filter(({ repair }) => repair) ?? []);
  for (const team of policiesOf(model, "team")) {
    const longest = servedBy(team)
      .flat()
      .reduce((most, { repair }) => Math.max(most, repair?.mean ?? 0), 0);
    const longestWait = longestFor(team, longest) + (team.travel?.mean ?? 0);
    servedBy(team).forEach((own, at) =>
      own.forEach(
        ({ event }) => void (outages[event] = { ...outages[event], team, rank: team.ranks[at], longestWait }),
      ),
    );
  }
  for (const pool of policiesOf(model, "spare-pool")) {
    const users = servedBy(pool).flat();
    const poolRate = sum(users.map(({ rate }) => rate));
    for (const { event } of users)
      outages[event] = {
        ...outages[event],
        pool,
        poolRate,
        longestWait: outages[event].longestWait + (pool.leadTime?.mean ?? 0),
      };
  }
  return outages;
}
