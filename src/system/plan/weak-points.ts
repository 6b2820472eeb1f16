// The weak points of a whole system, from its decision diagram over independent units and from what each module says.
import type { Control } from "../../common/control.js";
import { lazy } from "../../common/lazy.js";
import { byName } from "../../common/records.js";
import { setsByScore } from "../../solvers/bdd/list-sets.js";
import type { Budget } from "../../solvers/bdd/node-table.js";
import { slopes } from "../../solvers/bdd/sensitivity.js";
import {
  type Cause,
  importanceFrom,
  leadingCauses,
  type ModuleWeakPoints,
  type NamedCause,
} from "../figures/causes.js";
import type { FigureLedger } from "../figures/figure-ledger.js";
import type { FigureRequest } from "../figures/request.js";
import type { Importance, Method, SystemFigures } from "../figures/result.js";
import type { IndependentSystem } from "../methods/decision-diagram/independent-system.js";
import type { WeakPoints } from "../methods/decision-diagram/weak-points.js";
import type { UnitsAndLogic } from "../model/model.js";
import type { Availability } from "./availability.js";
import { moduleWeakPoints, sharesBySolving } from "./module-weak-points.js";

type Figures = Pick<SystemFigures, "importance" | "outageCauses">;

const byCause =
  "a unit's share is that of the outages which it is part of, and leaves out any crew or part that it keeps from others; name importance under compute to count that too";

export function methodOfWeakPoints(found: readonly ModuleWeakPoints[]): Omit<Method, "figures"> {
  const rough = found.find(({ isExact }) => !isExact);
  return {
    solver: (rough ?? found[0])?.solver ?? "bdd",
    exact: !rough,
    assumptions: [
      "a unit's criticality is the share that would go if it were perfect",
      ...(found.some(({ isByCause }) => isByCause) ? [byCause] : []),
    ],
  };
}

/** What each unit of the diagram accounts for at a time: its own chance of being down, times its Birnbaum measure. */
function savingsAt(
  system: IndependentSystem,
  time: number,
  known?: Figures["importance"],
): { saved: Float64Array; down: number } {
  const chances = system.chancesAt(time);
  const birnbaum = known
    ? Float64Array.from(system.model.units, ({ name }) => known[name].birnbaum)
    : slopes(system.compiled, chances);
  const saved = birnbaum.map((slope, unit) => slope * chances.isTrue[unit]);
  return { saved, down: chances.isTrue[chances.isTrue.length - 1] };
}

/** The likeliest cut sets, with each module in them replaced by its own causes in turn. */
function causesOf(
  points: WeakPoints,
  time: number,
  inner: (unit: number) => readonly NamedCause[] | undefined,
  listed: number,
  budget: Budget,
): NamedCause[] {
  const { system } = points;
  const { units, events } = system.model;
  const chances = system.chancesAt(time).isTrue.slice();
  const isUp = system.at(time).up;
  const own = (event: number): NamedCause => {
    const { name, unit, mode } = events[event];
    const share = mode === undefined ? 1 : units[unit].modes[mode].share;
    const frequency = time === Infinity ? share * system.curves[unit].longRun().frequency : undefined;
    return { events: [name], probability: share * chances[unit], frequency };
  };
  const together = (a: NamedCause, b: NamedCause): NamedCause => ({
    events: [...a.events, ...b.events],
    probability: a.probability * b.probability,
    frequency:
      a.frequency === undefined || b.frequency === undefined
        ? undefined
        : a.frequency * b.probability + b.frequency * a.probability,
    standsForLike: a.standsForLike || b.standsForLike,
  });
  const leading = (causes: readonly NamedCause[], key: "probability" | "frequency"): NamedCause[] =>
    causes.toSorted((a, b) => (b[key] ?? 0) - (a[key] ?? 0)).slice(0, listed);

  const family = points.cutSetFamily(budget);
  const found = new Map<string, NamedCause[]>();
  // By how often their events begin, too, so that a short outage which is frequent is not missed.
  for (const key of time === Infinity ? (["probability", "frequency"] as const) : (["probability"] as const)) {
    const scores = events.map((_, event) => Math.max(-1e4, Math.log(own(event)[key] || own(event).probability)));
    let count = 0;
    for (const set of setsByScore(family, (event) => scores[event])) {
      budget.spend(64 * set.length);
      let causes: NamedCause[] = [{ events: [], probability: 1, frequency: time === Infinity ? 0 : undefined }];
      for (const event of set) {
        const parts = inner(events[event].unit) ?? [own(event)];
        const kept = [...new Set([...leading(parts, "probability"), ...leading(parts, "frequency")])];
        const all = causes.flatMap((cause) => kept.map((part) => together(cause, part)));
        causes = [...new Set([...leading(all, "probability"), ...leading(all, "frequency")])];
      }
      // A set begins an outage only if the system is up until then.
      const rest = isUp / (1 - set.reduce((product, event) => product * own(event).probability, 1)) || 0;
      found.set(
        set.join(),
        causes.map((cause) => ({ ...cause, frequency: cause.frequency && cause.frequency * Math.min(1, rest) })),
      );
      if (++count >= listed) break;
    }
  }
  return [...found.values()].flat();
}

export function namedCauses(
  { events }: UnitsAndLogic,
  causes: readonly Cause[],
  down: number,
  frequency: number | undefined,
): NamedCause[] {
  return causes.map((cause) => ({
    events: cause.events.map((event) => events[event].name),
    probability: cause.downtime * down,
    frequency: frequency && cause.outages * frequency,
    standsForLike: cause.standsForLike,
  }));
}

/**
 * Adds the units inside modules to `importance`, and the long-run downtime to every entry, and finds the causes of
 * outages. `time` is that of `importance`.
 */
export function weakPointsOf(
  { system, modules }: Availability,
  given: Pick<SystemFigures, "importance" | "cutSets"> & { readonly hasLongRun: boolean },
  points: WeakPoints,
  request: FigureRequest,
  ledger: FigureLedger,
  control: Control,
): Figures {
  const { time } = points;
  const { hasLongRun } = given;
  const wantsCauses =
    ledger.isWanted("outageCauses") &&
    request.listed > 0 &&
    (modules.size > 0 || (hasLongRun && (given.cutSets !== undefined || ledger.isRequested("outageCauses"))));
  const addsImportance = ledger.isWanted("importance") && (modules.size > 0 || hasLongRun);
  if (time === undefined || !(addsImportance || wantsCauses)) return { importance: given.importance };
  const basis = hasLongRun ? Infinity : time;
  const isInsisted = ledger.isRequested("importance");
  const found = new Map(
    [...modules].map(([unit, module]) => [unit, moduleWeakPoints(module, basis, isInsisted, control)]),
  );
  const known = [...found.values()].flatMap((own) => own ?? []);

  const importance = (): Figures["importance"] => {
    const now = lazy(() => savingsAt(system, time, given.importance));
    const longRun = !hasLongRun || !request.year ? undefined : time === Infinity ? now() : savingsAt(system, Infinity);
    const entries = system.model.units.flatMap(({ name }, unit): [string, Importance][] => {
      const perYear = (share: number): Partial<Importance> | undefined =>
        longRun && { downtimePerYear: share * longRun.saved[unit] * (request.year ?? 0) };
      const [module, inner, own] = [modules.get(unit), found.get(unit), given.importance?.[name]];
      const whole: [string, Importance][] = own
        ? [[name, { ...own, ...perYear(1), ...(inner && { isModule: true }) }]]
        : [];
      if (!module || !inner) return whole;
      const atTime =
        (time !== basis && inner.isExact && sharesBySolving(module, time, isInsisted, control)) || undefined;
      return [
        ...whole,
        ...inner.units.map(({ share, unavailability }, at): [string, Importance] => [
          module.model.units[at].name,
          {
            ...importanceFrom((atTime?.[at] ?? share) * now().saved[unit], now().down, unavailability),
            ...perYear(share),
          },
        ]),
      ];
    });
    return entries.length > 0 ? byName(entries) : undefined;
  };
  const causes = (budget: Budget): Figures["outageCauses"] => {
    const inner = new Map(
      [...modules].map(([unit, { model, solved }]) => {
        const { down, frequency } =
          basis === Infinity ? solved.process.longRun() : { ...solved.process.at(basis), frequency: undefined };
        const own = found.get(unit)?.causes;
        return [unit, own && namedCauses(model, own, down, frequency)];
      }),
    );
    const whole = basis === Infinity ? system.longRun() : system.at(basis);
    return leadingCauses(
      causesOf(points, basis, (unit) => inner.get(unit), request.listed, budget),
      whole,
      request,
    );
  };
  const figures = {
    importance:
      ledger.isWanted("importance") && (given.importance || known.length > 0) ? importance() : given.importance,
    outageCauses:
      wantsCauses && (modules.size === 0 || known.length > 0)
        ? ledger.attempt("outageCauses", "Finding the causes of outages", causes)
        : undefined,
  };
  if (known.length > 0) ledger.record({ importance: figures.importance }, methodOfWeakPoints(known));
  else if (modules.size > 0 && ledger.isWanted("importance") && !given.importance)
    ledger.omit(
      "importance",
      "No outage could be found to rank the units by. Name importance under compute to search for longer.",
    );
  ledger.record(
    { outageCauses: figures.outageCauses },
    {
      ...methodOfWeakPoints(known),
      exact: known.every(({ isExact }) => isExact) && system.model.units.length === 1,
      assumptions: ["where several combinations overlap, their figures may not add up to the system's exactly"],
    },
  );
  return figures;
}
