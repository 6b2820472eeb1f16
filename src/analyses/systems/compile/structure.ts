import type { Path } from "../../../common/errors.js";
import { quote } from "../../../common/suggest.js";
import { FALSE, type Literal, not } from "../../../solvers/logic/graph.js";
import { anyRun, capacityTolerance, meetsDemand, type Supplier } from "../../../system/model/thresholds.js";
import type { Structure, Supply } from "../schema/logic-types.js";
import { compileRideThrough, compileSharedLoad, compileStandby, withCoverage } from "./dynamic.js";
import { compileNetwork } from "./network.js";
import { type Compile, compileList, compileName, type CompileSite, hasEnough, noting } from "./site.js";

function suppliersOf(supply: Supply, path: Path, site: CompileSite): Supplier[] {
  const rated = (failed: Literal[], capacity: number): Supplier[] =>
    failed.map((literal) => ({ works: not(literal), capacity }));
  if (typeof supply !== "string") {
    const { via, capacity } = supply;
    return rated(
      typeof via === "string" ? site.named(via, [...path, "via"]) : [compileStructure(via, [...path, "via"], site)],
      capacity,
    );
  }
  const target = site.targetOf(supply);
  const capacity = target.kind === "units" ? target.definition.keys.capacity : undefined;
  if (capacity === undefined && target.kind !== "unknown") {
    site.reject(
      path,
      `${quote(supply)} has no capacity.`,
      `Give the component one, or write { capacity: 30, via: ${supply} }.`,
    );
  }
  return rated(site.named(supply, path), capacity ?? Infinity);
}

function compileDemand(demand: number, supplies: readonly Supply[], path: Path, site: CompileSite): Literal {
  const suppliers = supplies.flatMap((supply, index) => suppliersOf(supply, [...path, "of", index], site));
  const total = suppliers.reduce((sum, { capacity }) => sum + capacity, 0);
  if (total < demand * (1 - capacityTolerance) && !site.isIncomplete()) {
    return site.reject(
      [...path, "demand"],
      `The demand is ${demand}, but with everything working the capacity is only ${total}.`,
    );
  }
  return site.isCheckOnly ? FALSE : not(meetsDemand(site.graph, demand, suppliers));
}

/** The literal for "this block has failed". */
export const compileStructure: Compile<Structure> = noting(literalOfStructure);

function literalOfStructure(structure: Structure, path: Path, site: CompileSite): Literal {
  if (typeof structure === "string") return compileName(structure, path, site);
  const { graph } = site;
  const list = (key: string, parts: readonly Structure[]): Literal[] =>
    compileList(parts, [...path, key], site, compileStructure);

  if ("series" in structure) return graph.or(list("series", structure.series));
  if ("parallel" in structure) {
    const failed = list("parallel", structure.parallel);
    return withCoverage(structure, failed, graph.and(failed), path, site);
  }
  if ("atLeast" in structure) {
    const failed = list("of", structure.of);
    return hasEnough("atLeast", structure.atLeast, failed, path, site)
      ? withCoverage(structure, failed, graph.atLeast(failed.length - structure.atLeast + 1, failed), path, site)
      : FALSE;
  }
  if ("consecutiveFailures" in structure) {
    const { consecutiveFailures: k, ring = false } = structure;
    const failed = list("of", structure.of);
    return hasEnough("consecutiveFailures", k, failed, path, site) && !site.isCheckOnly
      ? anyRun(graph, k, failed, ring)
      : FALSE;
  }
  if ("demand" in structure) return compileDemand(structure.demand, structure.of, path, site);
  if ("network" in structure)
    return compileNetwork(structure.network, [...path, "network"], site, (part, at) =>
      compileStructure(part, at, site),
    );
  if ("circuit" in structure) {
    const wiring = (mode: "open" | "short"): Literal =>
      compileStructure(structure.circuit, [...path, "circuit"], site.inCircuit(mode, path));
    return graph.or([wiring("open"), not(wiring("short"))]);
  }
  if ("transfer" in structure) return compileName(structure.transfer, [...path, "transfer"], site, true);
  if ("rideThrough" in structure) return compileRideThrough(structure, path, site, compileStructure);
  return "standby" in structure
    ? compileStandby(structure, path, site, compileStructure)
    : compileSharedLoad(structure, path, site, compileStructure);
}
