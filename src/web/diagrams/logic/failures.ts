// Which parts go down when some units have failed. This is logic alone: every figure comes from the engine.
import { isRecord } from "../../../common/records.js";
import { capacityTolerance } from "../../../system/model/thresholds.js";
import { valueAt } from "../../edits/data.js";
import { type Condition, listOf, textOf } from "../scene.js";
import { foldLogic, type Input } from "./fold-logic.js";
import type { Logic, Names, Units } from "./names.js";
import type { Part } from "./parts.js";

/** Undefined where the failures alone do not settle it. */
type Truth = boolean | undefined;

interface State {
  readonly isDown: Truth;
  /** It holds one of the failed units. */
  readonly isTouched: boolean;
  /** For a name whose number of copies is not written out. */
  readonly isUncounted?: boolean;
}

const not = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);
const settled = (least: boolean, most: boolean): Truth => (least === most ? least : undefined);

function atLeast(k: number, truths: readonly Truth[]): Truth {
  const count = (wanted: Truth): number => truths.filter((truth) => truth === wanted).length;
  return Number.isNaN(k) ? undefined : settled(count(true) >= k, truths.length - count(false) >= k);
}
const any = (truths: readonly Truth[]): Truth => atLeast(1, truths);
const all = (truths: readonly Truth[]): Truth => atLeast(truths.length, truths);

function isCut(network: unknown, inputs: readonly Input<State>[], isDown: (state: State) => boolean): boolean {
  const down = new Set(
    inputs.filter(({ values }) => values.some(isDown)).map(({ slot }) => slot.keys.slice(1, 3).join()),
  );
  const { source, target, terminals, links } = isRecord(network) ? network : {};
  const ends = listOf(links).map((link) => ["from", "to"].map((end) => textOf(valueAt(link, [end]))));
  const named = [source, target, ...(terminals === "all" ? ends.flat() : listOf(terminals))];
  const [start, ...others] = named.flatMap((node) => textOf(node) ?? []);
  const next = new Map<string | undefined, (string | undefined)[]>(ends.flat().map((node) => [node, []]));
  ends.forEach(([from, to], index) => {
    if (down.has(`links,${index}`)) return;
    next.get(from)?.push(to);
    if (valueAt(links, [index, "oneWay"]) !== true) next.get(to)?.push(from);
  });
  const reached = new Set<string | undefined>(down.has(`nodes,${start}`) ? [] : [start]);
  for (const node of reached)
    for (const other of next.get(node) ?? []) if (!down.has(`nodes,${other}`)) reached.add(other);
  return others.some((node) => !reached.has(node));
}

function isShort(names: Names, body: Record<string, unknown>, inputs: readonly Input<State>[]): Truth {
  const supply = (counts: (state: State) => boolean): number =>
    inputs.reduce((sum, { slot, written, values }) => {
      const target = names.resolve(written, []);
      const own = target?.kind === "units" ? names.keyOf(target.units.component, "capacity") : undefined;
      const rated = slot.keys.length > 2 ? valueAt(body, [...slot.keys.slice(0, -1), "capacity"]) : own;
      return sum + Number(rated) * values.filter(counts).length;
    }, 0);
  const [least, most] = [supply(({ isDown }) => isDown === false), supply(({ isDown }) => isDown !== true)];
  const demand = Number(body.demand) * (1 - capacityTolerance);
  return Number.isNaN(most + demand) ? undefined : settled(most < demand, least < demand);
}

function truthOf(names: Names, key: string, body: Record<string, unknown>, inputs: readonly Input<State>[]): Truth {
  const states = inputs.filter(({ slot }) => slot.role !== "switch").flatMap(({ values }) => values);
  const down = states.map(({ isDown }) => isDown);
  const amount = (name: string, usual: number): number =>
    states.some(({ isUncounted }) => isUncounted) ? Number.NaN : Number(body[name] ?? usual);
  const lacks = (need: number): Truth => atLeast(down.length - need + 1, down);
  const unlessNone = (truth: Truth): Truth => truth ?? (any(down) === false ? false : undefined);
  /** Where a failure may or may not be ridden through. */
  const risky = (truth: Truth, atRisk: Truth): Truth => truth || (atRisk === false ? truth : undefined);
  const uncovered = body.coverage !== undefined || body.humanError !== undefined ? any(down) : false;
  switch (key) {
    case "series":
    case "or":
      return any(down);
    case "parallel":
      return risky(all(down), uncovered);
    case "and":
    case "inhibit":
    case "sequence":
      return all(down);
    case "spare":
      return risky(all(down), down[0]);
    case "standby":
    case "loadSharing": {
      const broken = any(inputs.flatMap(({ slot, values }) => (slot.role === "switch" ? values[0].isDown : [])));
      const stuck = all([any([broken, body.exclusive === true]), any(down)]);
      return unlessNone(risky(lacks(amount("need", 1)), any([uncovered, stuck])));
    }
    case "votes":
      return all([atLeast(amount("atLeast", 0), down), not(atLeast(amount("atMost", down.length) + 1, down))]);
    case "atLeast":
      return unlessNone(risky(lacks(amount(key, 1)), uncovered));
    case "consecutiveFailures": {
      const [k, row] = [amount(key, 1), body.ring === true ? [...down, ...down] : down];
      return unlessNone(Number.isNaN(k) ? undefined : any(down.map((_, at) => atLeast(k, row.slice(at, at + k)))));
    }
    case "demand":
      return unlessNone(states.some(({ isUncounted }) => isUncounted) ? undefined : isShort(names, body, inputs));
    case "network":
      return settled(
        isCut(body.network, inputs, ({ isDown }) => isDown === true),
        isCut(body.network, inputs, ({ isDown }) => isDown !== false),
      );
    case "nand":
      return not(all(down));
    case "not":
    case "nor":
      return not(any(down));
    case "xor":
    case "iff":
      return down.includes(undefined) ? undefined : (down[0] === down[1]) === (key === "iff");
    case "imply":
      return any([not(down[0]), down[1]]);
    case "priorityAnd":
      return all(down) === false ? false : undefined;
    case "priorityOr":
      return down[0] && (any(down.slice(1)) === false || undefined);
    case "house":
      return body.house === true;
    default:
      return states.some(({ isTouched }) => isTouched) ? undefined : false;
  }
}

/** The events of a cut set as units: a common cause, `GROUP [a, b]`, stands for those that it strikes. */
export function unitsOfEvents(names: Names, events: readonly string[]): Set<string> {
  return new Set(
    events.flatMap((event) => {
      const group = names.keysAt(["commonCauses"]).find((name) => event.startsWith(`${name} [`));
      if (group === undefined) return event;
      const struck = event.slice(group.length + 2, -1);
      const members = listOf(names.at(["commonCauses", group, "members"])).flatMap((member) => {
        const target = names.resolve(member, []);
        return target?.kind === "units" ? (target.units.copies ?? target.units.component) : [];
      });
      return members.filter((member) => struck === "all" || `, ${struck}, `.includes(`, ${member}, `));
    }),
  );
}

/** The condition of each part when just `failed` have failed: units such as `pump#2`, or modes such as `valve.open`. */
export function conditionsOf(
  names: Names,
  analysis: string,
  failed: ReadonlySet<string>,
): (part: Part) => Condition | undefined {
  const assumed = (name: string): unknown => names.at(["analyses", analysis, "assume", name]);
  const stateOf = (unit: string, { component, mode }: Units): State => {
    const modes = mode === undefined ? Object.keys(names.keyOf(component, "modes") ?? {}) : [mode];
    const isInMode = modes.some((own) => failed.has(`${unit}.${own}`));
    const isTouched = isInMode || failed.has(unit) || failed.has(component);
    if (isTouched) return { isTouched, isDown: isInMode || mode === undefined || undefined };
    return { isTouched, isDown: (assumed(unit) ?? assumed(component)) === true };
  };
  const statesOf = foldLogic<State>(names, names.rootOf(analysis), {
    units: (units) => {
      if (units.copies) return units.copies.map((unit) => stateOf(unit, units));
      const isSome = [...failed].some((unit) => unit.startsWith(`${units.component}#`));
      const whole = stateOf(units.component, units);
      return [
        {
          isDown: whole.isDown || (isSome ? undefined : false),
          isTouched: whole.isTouched || isSome,
          isUncounted: true,
        },
      ];
    },
    group: ({ key, symbol }, body, inputs) => ({
      isDown: truthOf(names, symbol === "vote" ? "votes" : key, body, inputs),
      isTouched: inputs.some(({ values }) => values.some(({ isTouched }) => isTouched)),
    }),
    other: (written) => ({ isDown: typeof written === "boolean" ? written : undefined, isTouched: false }),
    named: ({ name, path }: Logic, state) =>
      path.length !== 3 && typeof assumed(name) === "boolean" ? { ...state, isDown: assumed(name) === true } : state,
  });
  return (part) => {
    const states = statesOf(part);
    const [isDown, isTouched] = [all(states.map((state) => state.isDown)), states.some((state) => state.isTouched)];
    if (isDown) return part.units && isTouched ? "failed" : "down";
    return isTouched ? (isDown === false ? "degraded" : "unsure") : undefined;
  };
}
