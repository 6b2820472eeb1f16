// The blocks and gates whose state depends on more than which units have failed.
import type { Path } from "../../../common/errors.js";
import { limits } from "../../../common/limits.js";
import { createDistribution } from "../../../math/distributions/create.js";
import { FALSE, type Literal, not } from "../../../solvers/logic/graph.js";
import type { SystemBuilder } from "../../../system/model/builder.js";
import { under } from "../../../system/model/traverse.js";
import { timeOf } from "../schema/component-care.js";
import type {
  Covered,
  DynamicFormula,
  Formula,
  RideThrough,
  SharedLoad,
  StandbyBlock,
  Structure,
} from "../schema/logic-types.js";
import { type Compile, compileList, type CompileSite, hasEnough } from "./site.js";

/** The units under some literals, ascending: the common causes, or else all the others. */
export function unitsUnder(builder: SystemBuilder, literals: readonly Literal[], areCauses = false): number[] {
  const model = builder.draft();
  return under(model, literals)
    .units.filter((unit) => (model.units[unit].strikes !== undefined) === areCauses)
    .sort((a, b) => a - b);
}

export function withCoverage(
  { coverage, damage, humanError }: Covered,
  inputs: readonly Literal[],
  blockFailed: Literal,
  path: Path,
  site: CompileSite,
): Literal {
  if (humanError && coverage !== undefined)
    return site.reject(
      [...path, "humanError"],
      "coverage and humanError say the same thing in different ways.",
      "Keep one of them.",
    );
  if (damage !== undefined && coverage === undefined)
    return site.reject([...path, "damage"], "damage goes with coverage, or inside humanError.");
  if (!humanError && (coverage ?? 1) === 1) return blockFailed;
  return site.builder(path).addGate({
    kind: "coverage",
    inputs,
    blockFailed,
    coverage: coverage ?? 1 - (humanError?.probability ?? 0),
    damage: damage ?? humanError?.damage ?? 0,
    decision: humanError?.decisionTime === undefined ? undefined : timeOf(humanError.decisionTime),
  });
}

function areDistinct(inputs: readonly Literal[], path: Path, site: CompileSite): boolean {
  const open = inputs.filter((input) => input > 1);
  if (new Set(open).size === open.length) return true;
  site.reject(
    path,
    "The same unit or block is in this list twice.",
    "For several copies of a component, give it a count.",
  );
  return false;
}

export function compileRideThrough<Part>(
  { rideThrough: time, of, recharge }: RideThrough<Part>,
  path: Path,
  site: CompileSite,
  compile: Compile<Part>,
): Literal {
  const input = compile(of, [...path, "of"], site);
  if (time === 0 || input === FALSE) return input;
  return site.builder(path).addGate({ kind: "ride-through", inputs: [input], time, recharge: recharge || undefined });
}

export function compileStandby<Part>(
  block: StandbyBlock<Part>,
  path: Path,
  site: CompileSite,
  compile: Compile<Part>,
): Literal {
  const { need = 1, switchBack = true, exclusive = false } = block;
  const inputs = compileList(block.standby, [...path, "standby"], site, compile);
  const switchFailed = block.switch === undefined ? undefined : compile(block.switch, [...path, "switch"], site);
  if (!hasEnough("need", need, inputs, path, site) || !areDistinct(inputs, [...path, "standby"], site)) return FALSE;
  const builder = site.builder(path);
  const { units } = builder;
  // Waiting makes no difference to units that have fixed probabilities.
  const isStatic =
    switchFailed === undefined &&
    !exclusive &&
    !block.switchingTime &&
    block.coverage === undefined &&
    !block.humanError &&
    unitsUnder(builder, inputs).every((unit) => units[unit].behaviour.kind === "fixed" && !units[unit].standby);
  const failed = isStatic
    ? site.graph.atLeast(inputs.length - need + 1, inputs)
    : builder.addGate({
        kind: "standby",
        inputs,
        need,
        switchesBack: switchBack,
        switchFailed,
        isExclusive: exclusive,
        switchingTime: block.switchingTime || undefined,
      });
  return withCoverage(block, inputs, failed, path, site);
}

export function compileSharedLoad(
  block: SharedLoad,
  path: Path,
  site: CompileSite,
  compile: Compile<Structure>,
): Literal {
  const { need = 1, factors, exponent, lives } = block;
  const { graph } = site;
  const inputs = compileList(block.loadSharing, [...path, "loadSharing"], site, compile);
  if ([factors, exponent, lives].filter((given) => given !== undefined).length !== 1)
    return site.reject(
      path,
      "A shared load needs just one of factors, exponent and lives.",
      "For a pair whose survivor fails three times as fast, write factors: [3].",
    );
  if (!hasEnough("need", need, inputs, path, site) || !areDistinct(inputs, [...path, "loadSharing"], site))
    return FALSE;
  if (inputs.length > limits.chainUnits / 10)
    return site.reject(path, `At most ${limits.chainUnits / 10} units can share a load.`);
  const steps = (factors ?? lives)?.length ?? inputs.length - 1;
  if (steps >= inputs.length && !site.isIncomplete())
    return site.reject(
      [...path, factors ? "factors" : "lives"],
      `This list has an entry for each number of failures from 1, so at most ${inputs.length - 1}.`,
    );
  const builder = site.builder(path);
  const units = unitsUnder(builder, inputs);
  for (let failed = 1; failed <= steps; failed++) {
    builder.addPolicy({
      kind: "stress",
      when: graph.and([graph.atLeast(failed, inputs), not(failed < steps ? graph.atLeast(failed + 1, inputs) : FALSE)]),
      units,
      factor: exponent === undefined ? factors?.[failed - 1] : (inputs.length / (inputs.length - failed)) ** exponent,
      life: lives && createDistribution(lives[failed - 1]),
    });
  }
  return withCoverage(block, inputs, graph.atLeast(inputs.length - need + 1, inputs), path, site);
}

export const isDynamic = (formula: object): formula is DynamicFormula =>
  ["priorityAnd", "priorityOr", "spare", "sequence", "standby", "rideThrough"].some((key) => key in formula);

export function compileDynamicGate(
  formula: DynamicFormula,
  path: Path,
  site: CompileSite,
  compile: Compile<Formula>,
): Literal {
  const list = (key: string, parts: readonly Formula[]): Literal[] => compileList(parts, [...path, key], site, compile);
  const builder = site.builder(path);
  if ("standby" in formula) return compileStandby(formula, path, site, compile);
  if ("rideThrough" in formula) return compileRideThrough(formula, path, site, compile);
  if ("priorityAnd" in formula)
    return builder.addGate({
      kind: "priority-and",
      inputs: list("priorityAnd", formula.priorityAnd),
      isStrict: formula.strict ?? false,
    });
  if ("priorityOr" in formula)
    return builder.addGate({
      kind: "priority-or",
      inputs: list("priorityOr", formula.priorityOr),
      isStrict: formula.strict ?? false,
    });
  if ("spare" in formula) {
    const inputs = list("spare", formula.spare);
    if (!areDistinct(inputs, [...path, "spare"], site)) return FALSE;
    return builder.addGate({
      kind: "standby",
      inputs,
      need: 1,
      switchesBack: formula.switchBack ?? true,
      isExclusive: true,
      switchingTime: formula.switchingTime || undefined,
    });
  }
  const inputs = list("sequence", formula.sequence);
  builder.addPolicy({ kind: "sequence", inputs });
  return site.graph.and(inputs);
}
