import { useEffect, useState } from "react";
import type { PartCondition } from "../../../analyses/analysis-type.js";
import { engine, files, openFiles, quickRuns } from "../../state/session.js";
import { useStore } from "../../state/store.js";
import { type ConditionOf, conditionFinder } from "./conditions.js";

export interface Conditions {
  /** The engine's last answer, which stays until the next so that the diagram does not blink. */
  readonly conditionOf?: ConditionOf;
  /** The engine has yet to answer for these failures. */
  readonly isAwaited: boolean;
}

/** The study's own worker has it all read, and every result, but cannot answer in the middle of a calculation. */
async function ask(name: string, failed: readonly string[]): Promise<PartCondition[] | undefined> {
  const study = { name: openFiles().study, text: files.value.text };
  const aside = engine.progress.value && (await quickRuns.conditions(study, name, failed));
  return aside ?? engine.conditions(name, failed);
}

/** Asks the engine what these failures do to each part of an analysis. */
export function useConditions(name: string, failed: readonly string[] | undefined): Conditions {
  const { fresh } = useStore(engine.findings);
  const [answer, setAnswer] = useState<{ readonly key: string; readonly conditionOf?: ConditionOf }>();
  const key = JSON.stringify([name, failed]);
  // `fresh` is new whenever the engine has taken up an edit, or has a result that this analysis may wait for.
  useEffect(() => {
    if (!failed) return setAnswer(undefined);
    let isWanted = true;
    const take = (parts?: readonly PartCondition[]): void => {
      if (isWanted) setAnswer({ key, conditionOf: parts && conditionFinder(parts) });
    };
    ask(name, failed).then(take, () => take());
    return () => void (isWanted = false);
  }, [key, fresh]);
  return { conditionOf: failed && answer?.conditionOf, isAwaited: answer?.key !== key };
}
