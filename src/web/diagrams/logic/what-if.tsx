// The inspector's tabs that light up failures: those of a cut set or an outage, or those that the user chooses.
import { type ReactNode, useEffect, useState } from "react";
import { isApproximate } from "../../../analyses/systems/views/method-views.js";
import { headline } from "../../../analyses/systems/views/system-views.js";
import { figureLabel, formatValue } from "../../../report/numbers.js";
import { lifeUnit } from "../../../schema/units.js";
import type { SystemFigures } from "../../../system/figures/result.js";
import { type Edit, valueAt } from "../../edits/data.js";
import { problemsOf } from "../../engine/located.js";
import { actions, useWorkspace } from "../../state/workspace.js";
import { Button } from "../../ui/controls.js";
import { FailedChips } from "../failed-chips.js";
import { type Condition, listOf, textOf } from "../scene.js";

interface CutSetProps {
  readonly name: string;
  readonly result: SystemFigures | undefined;
  readonly chosen: readonly string[] | undefined;
  readonly onChoose: (events: readonly string[] | undefined) => void;
}

interface SetListProps extends Pick<CutSetProps, "chosen" | "onChoose"> {
  readonly label: string;
  readonly sets: readonly { readonly events: readonly string[]; readonly suffix?: string; readonly figure?: string }[];
}

function SetList({ label, sets, chosen, onChoose }: SetListProps): ReactNode {
  const { isStale } = useWorkspace();
  return (
    <ol className={`inspector-list ${isStale ? "stale" : ""}`} aria-label={label}>
      {sets.map(({ events, suffix, figure }) => (
        <li key={events.join()}>
          <button
            type="button"
            aria-pressed={events === chosen}
            onClick={() => onChoose(events === chosen ? undefined : events)}
          >
            <span>
              {events.join(", ") || "No failure at all"}
              {suffix}
            </span>
            {figure !== undefined && <span className="soft">{figure}</span>}
          </button>
        </li>
      ))}
    </ol>
  );
}

export function OutageList({ result, ...choice }: Omit<CutSetProps, "name">): ReactNode {
  if (!result?.outageCauses) return <p className="soft">This result has no causes of outages.</p>;
  const sets = result.outageCauses.map(({ events, share, standsForLike }) => ({
    events,
    suffix: standsForLike ? " and the like" : undefined,
    figure: formatValue(
      { value: share, format: "share", isApproximate: isApproximate(result, "outageCauses") },
      lifeUnit(),
    ),
  }));
  return (
    <>
      <p className="note">The failures that account for most of the system's being down. Choose one to see it.</p>
      <SetList label="Causes of outages" sets={sets} {...choice} />
    </>
  );
}

export function CutSetList({ name, result, ...choice }: CutSetProps): ReactNode {
  const { edit } = useWorkspace();
  if (!result?.cutSets) {
    const reason = result?.omitted?.find(({ figure }) => figure === "cutSets")?.reason;
    return (
      <p className="soft">
        {result ? `This result has no cut sets. ${reason ?? ""}` : "Cut sets come with the result."}
        {result?.outageCauses && " Outages lists the failures that bring it down."}
      </p>
    );
  }
  const { top, count } = result.cutSets;
  const words = (value: number, format: "count" | "probability"): string =>
    formatValue({ value, format, isApproximate: isApproximate(result, "cutSets") }, lifeUnit());
  const sets = top.map(({ events, probability }) => ({
    events,
    figure: probability === undefined ? undefined : words(probability, "probability"),
  }));
  return (
    <>
      <p className="note">
        The smallest sets of failures that bring the system down
        {top.length < count && `: ${top.length} of ${words(count, "count")} sets`}. Choose one to see it.
      </p>
      <SetList label="Cut sets" sets={sets} {...choice} />
      {top.length < Math.min(count, 200) && (
        <Button onClick={() => edit([{ kind: "set", path: ["analyses", name, "listSets"], value: top.length + 20 }])}>
          List more
        </Button>
      )}
    </>
  );
}

type Trial = { readonly key: string } & ({ readonly figures: SystemFigures } | { readonly refusal: string });

/** The engine's figures with these units failed throughout. */
function useTrial(name: string, failed: readonly string[]): Trial | undefined {
  const { text, problems } = useWorkspace();
  const [trial, setTrial] = useState<Trial>();
  const key = failed.length === 0 ? "" : JSON.stringify(failed) + text;
  useEffect(() => {
    if (key === "") return undefined;
    let isWanted = true;
    const assumed = failed.map(
      (unit): Edit => ({ kind: "set", path: ["analyses", name, "assume", unit], value: true }),
    );
    // A mistake in another analysis or in a requirement has no bearing on this.
    const mistaken = problems.flatMap(({ path = [], severity }) =>
      severity === "error" && path[0] === "analyses" && path.length > 1 && path[1] !== name ? [path.slice(0, 2)] : [],
    );
    const cleared = [["requirements"], ...mistaken].map((path): Edit => ({ kind: "remove", path }));
    actions.evaluate([...cleared, ...assumed], name).then(
      (results) => isWanted && setTrial({ key, figures: results[name] as SystemFigures }),
      (error: unknown) => isWanted && setTrial({ key, refusal: problemsOf(error)[0].message }),
    );
    return () => void (isWanted = false);
  }, [key]);
  return trial?.key === key ? trial : undefined;
}

interface WhatIfProps {
  readonly name: string;
  readonly failed: readonly string[];
  /** That of the whole system, or why the engine has not given it. */
  readonly condition: Condition | "awaited" | "unknown" | undefined;
  readonly onChange: (failed: readonly string[]) => void;
}

export function WhatIf({ name, failed, condition, onChange }: WhatIfProps): ReactNode {
  const { data, results, isStale } = useWorkspace();
  const trial = useTrial(name, failed);
  if (failed.length === 0)
    return (
      <p className="soft">Click a unit in the diagram to fail it, and see what follows. The study is not changed.</p>
    );
  const unit = lifeUnit(textOf(data.unit));
  const event = valueAt(data, ["analyses", name, "type"]) === "fault-tree" ? "Top event" : "System down";
  const usual = results[name] && !isStale ? headline(results[name] as SystemFigures, event) : [];
  const hasRules = listOf(valueAt(data, ["analyses", name, "dependencies"])).length > 0;
  const [tone, verdict] =
    condition === "down" || condition === "failed"
      ? ["bad", "The system is down"]
      : condition === "unsure" || hasRules
        ? ["warn", "The system may be down"]
        : ["good", "The system still works"];
  return (
    <>
      <FailedChips failed={failed} onChange={onChange} />
      <p role="status">
        {condition === "awaited" ? (
          <span className="soft">Following the failures…</span>
        ) : condition === "unknown" ? (
          <span className="note">The failures can be followed once the analysis has its inputs and no mistakes.</span>
        ) : (
          <span className={`badge ${tone}`}>{verdict}</span>
        )}
      </p>
      {hasRules && <p className="note">The diagram shows the logic alone, without the analysis's dependency rules.</p>}
      <h2>With {failed.length > 1 ? "these" : "it"} failed for good</h2>
      {!trial && <p className="soft">Calculating…</p>}
      {trial && "refusal" in trial && <p className="note">There are no figures for this. {trial.refusal}</p>}
      {trial && "figures" in trial && (
        <dl className="inspector-figures compared" aria-label="Figures given the failures">
          {headline(trial.figures, event).map((figure) => {
            const before = usual.find(({ label }) => label === figure.label);
            return (
              <div key={figure.label}>
                <dt>{figureLabel(figure, unit)}</dt>
                <dd>
                  <b>{formatValue(figure, unit)}</b>{" "}
                  {before && <span className="note">usually {formatValue(before, unit)}</span>}
                </dd>
              </div>
            );
          })}
        </dl>
      )}
    </>
  );
}
