// Variants shared among threads or machines. Each gets the study as plain data, and works out its own base.
import type { Answer, Question, Refusal, Series, Variant } from "../../analyses/what-if/inquiry.js";
import type { Control, Workforce } from "../../common/control.js";
import { Evaluator } from "../evaluator.js";
import { linkStudy } from "../running-order.js";
import { SourceFiles } from "../source-files.js";
import { noFiles } from "../study.js";
import { Answerer } from "./answerer.js";
import { variantSource } from "./derive.js";

export interface SharedStudy {
  readonly data: unknown;
  /** By name, in base 64. */
  readonly files: readonly (readonly [string, string])[];
  readonly question: Required<Question>;
  readonly knownWarnings: readonly string[];
}

const infinite = "\u0000infinite";
const write = (value: unknown): string =>
  JSON.stringify(value, (_, inner) =>
    inner === Infinity || inner === -Infinity ? { [infinite]: Math.sign(inner) } : inner,
  );
const read = (text: string): unknown =>
  JSON.parse(text, (_, inner) => (inner?.[infinite] ? inner[infinite] * Infinity : inner));

export const toBase64 = (bytes: Uint8Array): string =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));

async function answererFor(shared: string): Promise<Answerer> {
  const { data, files, question, knownWarnings } = read(shared) as SharedStudy;
  const contents = new Map(files);
  const readFile = (name: string): Promise<Uint8Array> => {
    const content = contents.get(name);
    return content === undefined
      ? noFiles(name)
      : Promise.resolve(Uint8Array.from(atob(content), (sign) => sign.charCodeAt(0)));
  };
  const options = { isPaired: true, isVariant: true, memory: new Map() };
  const study = new Evaluator(await linkStudy(variantSource(data)), new SourceFiles({ readFile }), options);
  return Answerer.of(study, question, options, knownWarnings);
}

let last: { readonly shared: string; readonly answerer: Promise<Answerer> } | undefined;
/** One answerer cannot work on two batches at once. */
let turn: Promise<unknown> = Promise.resolve();

/** Both the variants and their answers are JSON. */
export function answerBatch(shared: string, variants: string): Promise<string> {
  const answered = turn.then(async () => {
    if (last?.shared !== shared) last = { shared, answerer: answererFor(shared) };
    const answerer = await last.answerer;
    const answers: (Answer | Refusal)[] = [];
    for (const variant of JSON.parse(variants) as Variant[]) answers.push(await answerer.answer(variant));
    return write(answers);
  });
  turn = answered.catch(() => {});
  return answered;
}

/** Adds the answers that are still missing, in batches of `size`. */
export function shareOut(
  answers: (Answer | Refusal)[],
  series: Series,
  size: number,
  study: SharedStudy,
  workforce: Workforce,
  control: Control,
): Promise<void> {
  const shared = write(study);
  const send = (first: number): Promise<unknown> => {
    const part = Array.from({ length: Math.min(size, series.count - first) }, (_, index) => series.at(first + index));
    const reply = workforce.perform({ kind: "variants", shared, part: JSON.stringify(part) });
    // One that is never waited for must not end the process by failing.
    reply.catch(() => {});
    return reply;
  };
  return workforce.stoppably(async (isStopped) => {
    const underWay: Promise<unknown>[] = [];
    for (let next = answers.length; answers.length < series.count && !isStopped(); ) {
      for (; underWay.length < workforce.size && next < series.count; next += size) underWay.push(send(next));
      const reply = await Promise.race([underWay.shift(), workforce.stopping()]);
      if (typeof reply !== "string") return;
      for (const answer of read(reply) as (Answer | Refusal)[]) answers.push(answer);
      if (series.isStrict && answers.slice(-size).some((answer) => "refusal" in answer)) return;
      control.progress(series.task, answers.length / series.count);
    }
  });
}
