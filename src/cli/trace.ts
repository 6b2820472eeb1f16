// The commands that say where figures come from.
import { fails } from "../analyses/what-if/requirement-result.js";
import { readStudy } from "../host/files.js";
import { differenceText, explanationText } from "../report/trace-text.js";
import { diff as compare } from "../study/diff/diff.js";
import { explain as trace } from "../study/explain.js";
import { withInfinitiesSpelt } from "../study/outcome.js";
import { exitStatus } from "./exit-status.js";
import { usageError } from "./output.js";
import { printWarnings, terminalWidth, working } from "./present.js";
import { optionsFrom, type RunFlags } from "./run.js";

const asJson = (value: object): string => `${JSON.stringify(withInfinitiesSpelt(value), undefined, 2)}\n`;

export async function explain(words: readonly string[], flags: RunFlags): Promise<number> {
  if (words.length < 2)
    throw usageError(
      "explain",
      "This needs a study and a figure.",
      "Write it like: bathtub explain study.yaml plant.mttf",
    );
  const study = await readStudy(words.slice(0, -1));
  const explanation = await working(await optionsFrom(flags), (options) =>
    trace(study, words[words.length - 1], options),
  );
  printWarnings(explanation.warnings);
  process.stdout.write(flags.json ? asJson(explanation) : explanationText(explanation, terminalWidth()));
  return exitStatus.done;
}

export async function diff(oldFile: string, newFile: string, flags: RunFlags): Promise<number> {
  const [old, now] = [await readStudy([oldFile]), await readStudy([newFile])];
  const difference = await working(await optionsFrom(flags), (options) => compare(old, now, options), false);
  printWarnings(difference.warnings);
  process.stdout.write(flags.json ? asJson(difference) : differenceText(difference, flags.details));
  const isFailed = difference.requirements.some((one) => one.new && fails(one.new, flags.strict));
  return isFailed ? exitStatus.requirementMissed : exitStatus.done;
}
