// Pieces of a study that are of use by themselves.
import type { AnalysisInput, AnalysisResult, TypeName } from "../analyses/registry.js";
import type { commonCauseGroup } from "../analyses/systems/schema/common-causes.js";
import type { component } from "../analyses/systems/schema/components.js";
import type * as v from "valibot";
import { createDistribution } from "../math/distributions/create.js";
import type { Distribution, DistributionSpec } from "../math/distributions/distribution.js";
import { linkAll, resolveAll } from "../schema/deferred.js";
import { distribution as distributionField, type WrittenDistribution } from "../schema/distributions.js";
import { parseShape } from "../schema/issues.js";
import type { WrittenQuantity } from "../schema/quantities.js";
import { describeReference } from "../schema/references.js";
import { noDefinitions } from "./definitions.js";
import { ProblemLog } from "./problem-log.js";
import { type RunOptions, runStudy } from "./run-study.js";
import { type Readers, type ReadFile, singleAnalysisStudy } from "./study.js";
import { StudyScope } from "./study-scope.js";

/** What an analysis may bring along when it has no study around it. */
export interface Surroundings {
  readonly parameters?: Readonly<Record<string, WrittenQuantity>>;
  readonly components?: Readonly<Record<string, v.InferInput<typeof component>>>;
  readonly commonCauses?: Readonly<Record<string, v.InferInput<typeof commonCauseGroup>>>;
  readonly unit?: string;
}

export interface AnalyzeOptions extends Pick<RunOptions, "onProgress"> {
  /** Reads the files that the analysis names. */
  readonly readFile?: ReadFile;
  readonly onWarning?: (warning: string) => void;
}

export async function analyzeAlone<Name extends TypeName>(
  input: { readonly type: Name } & AnalysisInput<Name> & Surroundings,
  { readFile, readRecords, onWarning, ...options }: AnalyzeOptions & RunOptions & Readers,
): Promise<AnalysisResult<Name>> {
  const study = { ...singleAnalysisStudy({ ...(input as object) }, readFile), readRecords };
  const { results, warnings } = await runStudy(study, options);
  for (const warning of warnings) onWarning?.(warning);
  return results[input.type] as AnalysisResult<Name>;
}

/**
 * A distribution, written as in a study. Times are in hours.
 * @example distribution({ distribution: "weibull", shape: 2, scale: "1 y" }).survival(8760) // 0.3679
 */
export function distribution(written: Exclude<WrittenDistribution, string>): Distribution {
  const log = new ProblemLog({ data: written, locate: (path) => ({ file: describeReference("distribution", path) }) });
  const scope = new StudyScope(noDefinitions, log);
  const { parsed, mistakes } = parseShape(distributionField("any", ""), written, []);
  for (const mistake of mistakes) log.add(mistake);
  linkAll(parsed, [], scope);
  const spec = resolveAll(parsed, [], scope);
  log.throwIfAny();
  return createDistribution(spec as DistributionSpec);
}
