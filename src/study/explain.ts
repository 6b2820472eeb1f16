// One figure, traced back to the lines and files that it comes from.
import { formatFor } from "../analyses/what-if/asking.js";
import { covers } from "../analyses/systems/views/method-views.js";
import type { Format } from "../analyses/views.js";
import { BathtubError, type Location } from "../common/errors.js";
import { present } from "../common/records.js";
import { describeReference, lookUpQuantity } from "../schema/references.js";
import type { LifeUnit } from "../schema/units.js";
import type { Method } from "../system/figures/result.js";
import type { Definition, Reading } from "./definitions.js";
import type { Evaluator } from "./evaluator.js";
import { prepare, type RunOptions } from "./run-study.js";
import { type Fingerprint, filesReadBy, fingerprintsOf, ownFiles } from "./source-files.js";
import type { Study } from "./study.js";
import { Targets } from "./variants/targets.js";

const kinds = {
  results: "analysis",
  analyses: "logic",
  blocks: "logic",
  gates: "logic",
  components: "component",
  commonCauses: "common-cause",
  parameters: "parameter",
} as const;

export interface Valued {
  readonly value: number;
  readonly format: Format;
}

/** One named thing on the way from the figure to its inputs. */
export interface Step {
  readonly name: string;
  readonly kind: (typeof kinds)[keyof typeof kinds];
  readonly location: Pick<Location, "file" | "line" | "column">;
  /** As it stands in the study. */
  readonly written: unknown;
  /** What is read of it: a parameter's value, or figures of a result. */
  readonly figures: readonly (Valued & { readonly figure: string; readonly exact: boolean })[];
  /** For an analysis: how those figures were found, and the files that it read. */
  readonly methods?: readonly Method[];
  readonly files?: readonly string[];
  /** The names of the steps that it takes. */
  readonly uses: readonly string[];
}

export interface Explanation extends Valued {
  readonly bathtub: 1;
  readonly figure: string;
  readonly exact: boolean;
  readonly unit: LifeUnit["name"];
  /** Each comes before those that it uses. */
  readonly steps: readonly Step[];
  readonly files: readonly Fingerprint[];
  readonly warnings: readonly string[];
}

function stepOf(definition: Definition, targets: Targets, { linked, presented }: Evaluator): Step {
  const { section, name, path, written } = definition;
  const { scope, source, definitions } = linked;
  const isResult = section === "results";
  const paths = isResult ? targets.pathsRead.get(definition) : section === "parameters" ? [[]] : [];
  const figures = [...new Map(paths?.map((keys) => [describeReference(name, keys), keys]))].map(([figure, keys]) => {
    const approximations = scope.approximationsBehind(isResult ? [] : [definition]);
    const quantity = scope.gatherApproximations(approximations, () =>
      lookUpQuantity({ kind: "reference", root: name, keys }, scope),
    );
    return { figure, value: quantity.value, format: formatFor(figure, quantity), exact: approximations.size === 0 };
  });
  const own = (isResult && definitions.sections.analyses.get(name)) || definition;
  const nameOf = ({ of, keys = [] }: Reading): string => describeReference(of.name, keys);
  const named = [...own.needs].filter((need) => own.readings.every(({ of }) => of !== need));
  const { methods = [] } = (isResult ? scope.values.get(definition) : {}) as { readonly methods?: readonly Method[] };
  // What reads a fit whole takes its parameters.
  const read = paths?.map((keys) => keys.filter((key) => typeof key === "string").join(".")) ?? ["parameters"];
  const relevant = methods.filter((method) => read.some((figure) => covers(method, figure)));
  const { file, line, column } = source.locate(path, true);
  return present({
    name,
    kind: kinds[section],
    location: present({ file, line, column }),
    written,
    figures,
    methods: isResult ? (relevant.length > 0 ? relevant : methods) : undefined,
    files: isResult ? presented.get(name)?.sources?.map((one) => one.name) : undefined,
    uses: [...new Set([...own.readings.map(nameOf), ...named.map((need) => need.name)])],
  });
}

/** `figure` is a result path, or any expression. Only what it rests on is run. */
export async function explain(study: Study, figure: string, options: RunOptions = {}): Promise<Explanation> {
  const { log, evaluator, scope, definitions } = await prepare(study, options);
  log.throwIfAny();
  const atFigure = <Value>(work: () => Value): Value => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof BathtubError)) throw error;
      throw new BathtubError(error.problems.map((problem) => ({ ...problem, location: { file: figure } })));
    }
  };
  const targets = atFigure(() => new Targets(evaluator.linked, { figures: [figure], requirements: [] }));
  await evaluator.complete(targets.needed);
  log.throwIfAny();
  const { answer, quantities } = atFigure(() => targets.read());
  const isRun = ({ name }: Definition): boolean =>
    targets.needed.some((one) => one === definitions.sections.results.get(name));
  const steps = targets.needed.filter((one) => one.section !== "analyses" || !isRun(one)).reverse();
  return {
    bathtub: 1,
    figure,
    value: answer.values[0],
    format: formatFor(figure, quantities[0]),
    exact: !answer.isApproximate,
    unit: scope.unit.name,
    steps: steps.map((definition) => stepOf(definition, targets, evaluator)),
    files: await fingerprintsOf([...ownFiles(study), ...filesReadBy([...evaluator.presented.values()])]),
    warnings: log.warnings,
  };
}
