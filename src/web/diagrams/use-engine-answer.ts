import { useEffect, useState } from "react";
import type { Conditions } from "../../analyses/analysis-type.js";
import { engine, files, openFiles, quickRuns } from "../state/session.js";
import { useStore } from "../state/store.js";

export interface EngineAnswer<Answer> {
  /** The engine's last answer, which stays until the next so that the diagram does not blink. */
  readonly answer?: Answer;
  /** The engine has yet to answer for these failures. */
  readonly isAwaited: boolean;
}

/** The study's own worker has it all read, and every result, but cannot answer in the middle of a calculation. */
async function ask(name: string, failed: readonly string[]): Promise<Awaited<Conditions>> {
  const study = { name: openFiles().study, text: files.value.text };
  const aside = engine.progress.value && (await quickRuns.conditions(study, name, failed));
  return aside ?? engine.conditions(name, failed);
}

/** Asks the engine what these failures do to an analysis. `Answer` is what that type of analysis gives. */
export function useEngineAnswer<Answer extends Awaited<Conditions>>(
  name: string,
  failed: readonly string[] | undefined,
): EngineAnswer<Answer> {
  const { fresh } = useStore(engine.findings);
  const [last, setLast] = useState<{ readonly key: string; readonly answer?: Answer }>();
  const key = JSON.stringify([name, failed]);
  // `fresh` is new whenever the engine has taken up an edit, or has a result that this analysis may wait for.
  useEffect(() => {
    if (!failed) return setLast(undefined);
    let isWanted = true;
    const take = (answer?: Awaited<Conditions>): void => {
      if (isWanted) setLast({ key, answer: answer as Answer | undefined });
    };
    ask(name, failed).then(take, () => take());
    return () => void (isWanted = false);
  }, [key, fresh]);
  return { answer: failed && last?.answer, isAwaited: last?.key !== key };
}
