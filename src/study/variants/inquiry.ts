// The study's side of a what-if analysis.
import { isSimulated } from "../../analyses/systems/figure-error.js";
import type {
  Answer,
  ErrorSource,
  Inquiry,
  Question,
  Refusal,
  Series,
  Uncertain,
} from "../../analyses/what-if/inquiry.js";
import type { Control, Workforce } from "../../common/control.js";
import { createDistribution } from "../../math/distributions/create.js";
import type { Evaluator } from "../evaluator.js";
import { leavesDistribution, pathFor } from "../overrides.js";
import { ofTheModel } from "../running-order.js";
import { filesReadBy } from "../source-files.js";
import { Answerer, Stopped } from "./answerer.js";
import { type SharedStudy, shareOut, toBase64 } from "./batches.js";
import type { Parameter } from "./plan.js";

/** In milliseconds: how long variants are timed here, the rest that is worth starting threads for, and one batch. */
const [trialTime, longWork, batchTime] = [300, 2500, 100];
const mostSharedBytes = 2 ** 24;

/** For simulations within variants, whose results so far would be compared as if they were whole. */
const unstoppable = (workforce: Workforce): Workforce => ({
  ...workforce,
  stoppably: (work) =>
    workforce.stoppably(async (isStopped) => {
      const value = await work(isStopped);
      if (isStopped()) throw new Stopped();
      return value;
    }),
});

/** A study that reads one of these means the bound itself, which does not vary. */
const isBound = (key: unknown): boolean => /^bounds$|(^l|L)ower$|(^u|U)pper$/.test(String(key));

function uncertaintyOf({ evaluator, targets }: Answerer): ReturnType<Inquiry["uncertainty"]> {
  const [drawn, undrawn] = [[] as Uncertain[], new Set<string>()];
  for (const definition of targets.needed) {
    const { name, section } = definition;
    const value = evaluator.linked.scope.values.get(definition) as object;
    const spec = section === "parameters" && (value as Parameter).uncertainty;
    if (spec)
      drawn.push({
        name,
        coordinates: [],
        quantile: (share) => createDistribution(spec).quantile(share),
        value: (value as Parameter).value.value,
      });
    if (section !== "results") continue;
    const keys = targets.pathsRead
      .get(definition)
      ?.map(([key]) => String(key))
      .filter((key) => !isBound(key));
    if (keys?.length === 0) continue;
    const sampling = evaluator.solutionOf(definition)?.sampling?.();
    if (!sampling) {
      if (Object.keys(value).some(isBound) && !("probability" in value)) undrawn.add(name);
      continue;
    }
    const figures = sampling.at(sampling.coordinates.map(() => 0.5));
    for (const key of keys ?? []) if (!(key in figures)) undrawn.add(`${name}.${key}`);
    if (keys?.some((key) => key in figures) ?? true)
      drawn.push({ name, coordinates: sampling.coordinates, method: sampling.method });
  }
  return { drawn, undrawn: [...undrawn] };
}

/** Adds to `errorSources` those of every answer that it gives. */
export async function inquire(
  study: Evaluator,
  asked: Question,
  control: Control,
  errorSources: Map<string, ErrorSource>,
): Promise<Inquiry> {
  const { workforce, isVariant, positions, memory = new Map() } = study.options;
  const requirements = asked.requirements ?? ofTheModel(study.linked.requirements).map(({ text }) => text);
  const question = { figures: asked.figures, requirements, wantsMargins: asked.wantsMargins ?? false };
  const knownWarnings = study.linked.log.found.warnings.map(({ message }) => message);
  let progress: Parameters<Control["progress"]> = ["Solving the study as it is"];
  const options = {
    memory,
    isPaired: true,
    isVariant: true,
    positions,
    workforce: workforce && unstoppable(workforce),
    onProgress: () => control.progress(...progress),
  };
  const answerer = await Answerer.of(study, question, options, knownWarnings);
  const { evaluator, targets } = answerer;
  const { source, scope, definitions } = evaluator.linked;
  const noted = <One extends Answer | Refusal>(answer: One): One => {
    if ("errorSources" in answer) for (const one of answer.errorSources ?? []) errorSources.set(one.name, one);
    return answer;
  };
  const { answer: asWritten, quantities } = targets.read();
  const base = noted(await answerer.withErrors(asWritten));
  const results = targets.needed.filter(({ section }) => section === "results");

  /** Undefined if the study reads what cannot be sent. */
  const toShare = (): SharedStudy | undefined => {
    const files = filesReadBy(results.flatMap(({ name }) => evaluator.presented.get(name) ?? []));
    if (files.some((file) => file.isDatabase || file.content().length > mostSharedBytes)) return undefined;
    const contents = files.map((file) => [file.name, toBase64(file.content())] as const);
    return { data: source.data, files: contents, question, knownWarnings };
  };
  const answers = async (series: Series): Promise<(Answer | Refusal)[]> => {
    const found: (Answer | Refusal)[] = [];
    // The clock decides only where the work is done, and no digit depends on that.
    let [start, from] = [performance.now(), 0];
    let mayShare = workforce !== undefined && !isVariant;
    while (found.length < series.count) {
      progress = [series.task, found.length / series.count];
      if (found.length % 16 === 0) control.progress(...progress);
      const spent = performance.now() - start;
      const [each, left] = [spent / (found.length - from), series.count - found.length];
      if (workforce && mayShare && spent > trialTime && found.length > from) {
        // The first stretch is slowed by the compiler, so a rest that is not far too long is timed once more.
        const isLong = each * left > (from === 0 ? 8 : 1) * longWork && left >= 4;
        const shared = isLong ? toShare() : undefined;
        if (shared) {
          await shareOut(found, series, Math.ceil(batchTime / each), shared, workforce, control);
          break;
        }
        [start, from, mayShare] = [performance.now(), found.length, !isLong];
      }
      const answer = await answerer.answer(series.at(found.length));
      found.push(answer);
      if ("refusal" in answer && series.isStrict) return found;
    }
    if (found.length < series.count && !series.mayStop && !found.some((answer) => "refusal" in answer))
      throw new Stopped();
    return found;
  };
  return {
    requirements: requirements.map((text, index) => ({
      text,
      left: text.replace(/\s*(?:[<>=]=?|[≥≤])[^<>=≥≤]*$/, ""),
      relation: targets.comparisons[index].relation,
    })),
    base,
    quantities,
    isSimulated: results.some((result) => isSimulated(scope.values.get(result))),
    inputs: () => answerer.inputs,
    reaches(name) {
      const [section, owner] = pathFor(name, 0, source.data) ?? [];
      const definition =
        section && definitions.sections[section as keyof typeof definitions.sections].get(String(owner));
      return definition ? targets.needed.includes(definition) : undefined;
    },
    isDrawnOver: (name) =>
      leavesDistribution(pathFor(name, 0, source.data) ?? [], source.data) &&
      results.some((result) => (scope.values.get(result) as { readonly type: string }).type === "uncertainty"),
    uncertainty() {
      answerer.restore();
      return uncertaintyOf(answerer);
    },
    answer: async (variant) => noted(await answerer.answer(variant)),
    answers: async (series) => (await answers(series)).map(noted),
  };
}
