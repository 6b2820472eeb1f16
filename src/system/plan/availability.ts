import type { Control } from "../../common/control.js";
import { LimitError } from "../../common/errors.js";
import type { Literal } from "../../solvers/logic/graph.js";
import { negatedVariables } from "../../solvers/logic/traverse.js";
import type { Process } from "../../solvers/markov/process.js";
import { IndependentSystem } from "../methods/decision-diagram/independent-system.js";
import { curvesOf } from "../methods/decision-diagram/unit-curve.js";
import type { Bounds, ModuleRequest, Ranges, Solved } from "../methods/method.js";
import { curveOfProcess, processOfSystem } from "../methods/processes.js";
import type { SystemModel } from "../model/model.js";
import { staysDown } from "../model/properties.js";
import { solveModule } from "./module-planner.js";
import { splitIntoModules } from "./modules.js";

/** A process, with how it was found. */
export interface Answer {
  readonly process: Process;
  /** The modules that were solved for it. */
  readonly parts: readonly Solved[];
  readonly ranges?: Ranges;
  /** Given if it rests on an approximation: what that assumes. */
  readonly approximation?: readonly string[];
}

export interface SolvedModule {
  readonly model: SystemModel;
  readonly request: ModuleRequest;
  readonly solved: Solved;
}

export interface Availability extends Answer {
  /** Over the independent units and modules. */
  readonly system: IndependentSystem;
  /** By the unit that stands for each. */
  readonly modules: ReadonlyMap<number, SolvedModule>;
  readonly literalOf: (literal: Literal) => Literal | undefined;
}

export interface SolvingOptions extends Omit<ModuleRequest, "stopsAtFailure"> {
  /** The whole system is one chain. */
  readonly isWhole: boolean;
}

/** The ranges of a whole from those of its parts. It has sure ones only if all the parts that have any do. */
export function joinedRanges(
  parts: readonly Pick<Answer, "process" | "ranges">[],
  join: (sideOf: (part: Pick<Answer, "process" | "ranges">) => Process, side: keyof Bounds) => Process,
): Ranges | undefined {
  const ranged = parts.flatMap(({ ranges }) => ranges ?? []);
  const of = (kind: keyof Ranges): Bounds => {
    const [best, worst] = (["best", "worst"] as const).map((side) =>
      join(({ ranges, process }) => (ranges?.[kind] ?? ranges?.sure)?.[side] ?? process, side),
    );
    return { best, worst };
  };
  if (ranged.length === 0) return undefined;
  return {
    sure: ranged.every(({ sure }) => sure) ? of("sure") : undefined,
    likely: ranged.some(({ likely }) => likely) ? of("likely") : undefined,
  };
}

/** A failure counts only while the others are up, so the side with the most failures need not have the most outages. */
function withSureFrequency(process: Process, side: keyof Bounds, parts: readonly Solved[]): Process {
  return {
    ...process,
    longRun() {
      const { frequency, ...chances } = process.longRun();
      const ratio = parts.reduce((all, { ranges }) => {
        const { best, worst } = ranges?.likely ?? ranges?.sure ?? {};
        return best && worst ? (all * best.longRun().up) / worst.longRun().up : all;
      }, 1);
      const isUnknown = !(ratio < Infinity) || Number.isNaN(frequency);
      if (side === "best") return { ...chances, frequency: isUnknown ? 0 : frequency / ratio };
      return { ...chances, frequency: isUnknown ? Infinity : frequency * ratio };
    },
  };
}

/** Solves each module of dependent units apart, and joins them and the other units by a decision diagram. */
export function availabilityOf(model: SystemModel, options: SolvingOptions, control: Control): Availability {
  const { model: reduced, modules: models, literalOf } = splitIntoModules(model, options.isWhole);
  const modules = new Map(
    [...models].map(([unit, module]): [number, SolvedModule] => {
      const request = { ...options, stopsAtFailure: staysDown(module) && !options.isDetailed };
      return [unit, { model: module, request, solved: solveModule(module, request, control) }];
    }),
  );
  const parts = [...modules.values()].map(({ solved }) => solved);
  const plain = curvesOf(
    reduced.units.map(({ behaviour }) => behaviour),
    options.horizon,
  );
  const isOneModule = parts.length === 1 && reduced.units.length === 1 && reduced.logic.top === 2;
  const joined = (pick: (part: Solved) => Process): { system: IndependentSystem; process: Process } => {
    const curves = plain.map((curve, unit) => {
      const part = modules.get(unit)?.solved;
      return part ? curveOfProcess(pick(part), options.horizon) : curve;
    });
    const system = new IndependentSystem(reduced, options.horizon, control, curves);
    const tolerance = Math.max(...parts.map(({ process }) => process.tolerance ?? 0), 1e-7);
    const isNumerical = curves.some((curve) => curve.isNumerical);
    return {
      system,
      process: isOneModule ? pick(parts[0]) : processOfSystem(system, isNumerical ? tolerance : undefined),
    };
  };
  if (
    parts.some(({ ranges }) => ranges) &&
    [...negatedVariables(reduced.logic)].some((event) => modules.get(reduced.events[event].unit)?.solved.ranges)
  )
    throw new LimitError(
      "A chain under a negation is too large to solve whole, and a part of it gives no bound.",
      "Raise maxStates.",
    );
  const ranges = joinedRanges(parts, (sideOf, side) =>
    isOneModule ? sideOf(parts[0]) : withSureFrequency(joined(sideOf).process, side, parts),
  );
  return { ...joined((part) => part.process), parts, modules, literalOf, ranges };
}
