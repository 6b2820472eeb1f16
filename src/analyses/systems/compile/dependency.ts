import type { Path } from "../../../common/errors.js";
import { inWords, quote } from "../../../common/suggest.js";
import { createDistribution } from "../../../math/distributions/create.js";
import { exponential } from "../../../math/distributions/weibull.js";
import { sum } from "../../../math/sum.js";
import type { Stress } from "../../../system/features/stress.js";
import type { Unit } from "../../../system/model/unit.js";
import type { Dependency, StressKeys } from "../schema/dependencies.js";
import { compileFormula } from "./formula.js";
import { compileList, type CompileSite } from "./site.js";

export type UnitsNamed = (names: readonly string[], path: Path) => number[];

/** What a stress does to `units`, which are its own. Undefined after a mistake. */
export function stressOf(
  { factor, rate, life, modes, standbyRate }: StressKeys,
  units: readonly Unit[],
  reject: (message: string, hint?: string) => unknown,
): Omit<Stress, "when" | "units"> | undefined {
  const lives = [rate, life, modes].filter((given) => given !== undefined).length;
  const fixed = units.find(({ behaviour }) => behaviour.kind === "fixed");
  const names = [...(modes?.keys() ?? [])];
  const misfit =
    modes && units.find((unit) => JSON.stringify(unit.modes.map(({ name }) => name)) !== JSON.stringify(names));
  if (lives > 1) reject("rate, life and modes say the same thing in different ways.", "Keep one of them.");
  else if (lives === 0 && factor === undefined && standbyRate === undefined)
    reject("This does not say what changes.", "Give factor, rate, life, modes or standbyRate.");
  else if (fixed && lives > 0) reject(`${quote(fixed.name)} has a fixed probability, so it has no life to change.`);
  else if (misfit)
    reject(
      `These must be the modes of ${quote(misfit.name)}, in their order.`,
      misfit.modes.length > 0
        ? `They are ${inWords(
            misfit.modes.map(({ name }) => name),
            "and",
          )}.`
        : undefined,
    );
  else {
    const total = modes ? sum([...modes.values()]) : rate;
    return {
      kind: "stress",
      factor,
      standbyRate,
      life: life ? createDistribution(life) : total === undefined ? undefined : exponential(total),
      shares: modes && total ? [...modes.values()].map((own) => own / total) : undefined,
    };
  }
  return undefined;
}

export function compileDependency(rule: Dependency, path: Path, site: CompileSite, unitsNamed: UnitsNamed): void {
  const builder = site.builder(path);
  const units = (key: string, names: readonly string[]): number[] => unitsNamed(names, [...path, key]);
  if ("sequence" in rule)
    builder.addPolicy({
      kind: "sequence",
      inputs: compileList(rule.sequence, [...path, "sequence"], site, compileFormula),
    });
  else if ("exclusive" in rule)
    builder.addPolicy({
      kind: "exclusion",
      inputs: compileList(rule.exclusive, [...path, "exclusive"], site, compileFormula),
    });
  else if ("renews" in rule)
    builder.addPolicy({
      kind: "renewal",
      sources: units("repairOf", rule.repairOf),
      units: units("renews", rule.renews),
    });
  else if ("fails" in rule) {
    const when = compileFormula(rule.trigger, [...path, "trigger"], site);
    builder.addPolicy({ kind: "trigger", when, units: units("fails", rule.fails), probability: rule.probability });
  } else if ("reveals" in rule)
    builder.addPolicy({
      kind: "reveal",
      when: compileFormula(rule.when, [...path, "when"], site),
      units: units("reveals", rule.reveals),
    });
  else {
    const [when, affected] = [compileFormula(rule.when, [...path, "when"], site), units("affects", rule.affects)];
    const all = builder.units;
    const stress = stressOf(
      rule,
      affected.map((unit) => all[unit]),
      (message, hint) => site.reject(path, message, hint),
    );
    if (stress) builder.addPolicy({ ...stress, when, units: affected });
  }
}
