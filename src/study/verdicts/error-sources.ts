// The simulated or bounded figures that a value rests on.
import { errorOf, hasErrors } from "../../analyses/systems/figure-error.js";
import { lookUp } from "../../analyses/result-paths.js";
import type { ErrorSource } from "../../analyses/what-if/inquiry.js";
import { describeReference } from "../../schema/references.js";
import type { Reading } from "../definitions.js";
import type { Evaluator } from "../evaluator.js";
import { openEndsOf } from "./positions.js";

/** The figure that is read, if it has an error of its own. */
export function ownSource({ of, keys }: Reading, { linked }: Evaluator): ErrorSource | undefined {
  const result = linked.scope.values.get(of);
  if (of.section !== "results" || !keys || !hasErrors(result)) return undefined;
  const path = keys.join(".");
  const error = errorOf(result, path);
  if (!error) return undefined;
  const openEnds = error.range ? openEndsOf(error.range, Number(lookUp(result, path))) : [];
  return { name: describeReference(of.name, keys), doubt: error.doubt, isBounded: error.range !== undefined, openEnds };
}

/** Those that a what-if analysis read, which may have an error only in some of its variants. */
export const sourcesWithin = ({ of }: Reading, { presented }: Evaluator): ErrorSource[] =>
  of.section === "results" ? [...(presented.get(of.name)?.errorSources?.values() ?? [])] : [];

export const distinctSources = (sources: readonly ErrorSource[]): ErrorSource[] => [
  ...new Map(sources.map((source) => [source.name, source])).values(),
];

export const sourcesRead = (readings: readonly Reading[], evaluator: Evaluator): ErrorSource[] =>
  distinctSources(
    readings.flatMap((one) => [...sourcesWithin(one, evaluator), ownSource(one, evaluator) ?? []].flat()),
  );
