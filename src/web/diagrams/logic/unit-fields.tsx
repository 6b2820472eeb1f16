import { type ReactNode, useState } from "react";
import { isRecord } from "../../../common/records.js";
import { StudyForm } from "../../forms/study-form.js";
import { withKeys } from "../../grids/component-keys.js";
import { Draft } from "../draft.js";
import { ChoiceField, KeyField, TextField } from "../inspector.js";
import { textOf, typed } from "../scene.js";
import type { Diagram } from "../use-diagram.js";
import { hold, replace } from "./logic-edits.js";
import type { Names, Units } from "./names.js";
import type { Part } from "./parts.js";
import { failureWays, fitsIn } from "./unit-prompt.js";

const amounts = { ...failureWays, reliability: { words: "Reliability", example: "99.9 %" } };
const ownKeys = [...Object.keys(amounts), "life", "unquantified", "mttr", "count", "description"];

function wayOf(keys: Readonly<Record<string, unknown>>): string {
  if (keys.life !== undefined) return isRecord(keys.life) ? "life" : `life ${textOf(keys.life)}`;
  return (
    Object.keys(amounts).find((key) => keys[key] !== undefined) ??
    (keys.like === undefined && keys.modes === undefined ? "mtbf" : "other")
  );
}

interface Props {
  readonly names: Names;
  readonly diagram: Diagram;
  /** Its place in a block diagram or a fault tree. */
  readonly part?: Part;
  readonly units: Units;
}

/** How a unit fails and is repaired. The rest of a component's keys are folded away under these. */
export function UnitFields({ names, diagram, part, units: { component, copy } }: Props): ReactNode {
  const path = ["components", component];
  const written = names.at(path);
  const keys = isRecord(written) ? written : {};
  // A way that has been chosen replaces the old one only when it has a value.
  const [chosen, setChosen] = useState<{ readonly way: string; readonly over: string }>();
  const [isOpen, setOpen] = useState(false);
  const given = wayOf(keys);
  const way = chosen?.over === given ? chosen.way : given;
  const change = (changed: Record<string, unknown>): void =>
    void diagram.commit({ edits: [{ kind: "set", path, value: withKeys(written, changed) }] });
  const choose = (next: string): void => {
    const life =
      next === "life" ? { distribution: "weibull" } : next.startsWith("life ") ? next.slice("life ".length) : undefined;
    setChosen(life === undefined ? { way: next, over: given } : undefined);
    if (life !== undefined) change({ life });
  };
  const setCount = (text: string): void =>
    diagram.perform(() => {
      const draft = new Draft(names.data);
      draft.set([...path, "count"], text === "" ? undefined : typed(text));
      // Copies need a list to say how they combine, and the usual reason for them is redundancy.
      if (!part || part.slot?.takesCopies || copy !== undefined || text === "" || text === "1") return draft.done();
      const key = part.notation === "structure" ? "parallel" : "and";
      return draft.done([...replace(draft, hold(draft, part)[0], { [key]: [part.body] }), key, 0]);
    });
  const lives = [
    ...new Set([...fitsIn(names).map((fit) => `life ${fit}`), ...(given.startsWith("life ") ? [given] : [])]),
  ];
  const choices: (readonly [string, string])[] = [
    ...(given === "other"
      ? [["other", keys.like === undefined ? "Its modes" : `As ${textOf(keys.like)}`] as const]
      : []),
    ...Object.entries(amounts).map(([key, { words }]) => [key, words] as const),
    ["life", "A life distribution"],
    ...lives.map((life) => [life, `The fit ${life.slice("life ".length)}`] as const),
  ];
  const amount = Object.entries(amounts).find(([key]) => key === way)?.[1];
  const isFixed = (way === "probability" || way === "reliability") && keys.over === undefined;
  const inherited = (key: string): string | undefined => textOf(names.keyOf(component, key));
  const isRepairedOtherwise = keys.repair !== undefined || names.keyOf(component, "repair") !== undefined;
  return (
    <>
      <ChoiceField label="Given by" value={way} choices={choices} onChoose={choose} />
      {amount && (
        <TextField
          label={amount.words}
          value={keys[way]}
          placeholder={`such as ${amount.example}`}
          onCommit={(text) =>
            change(
              text !== ""
                ? { [way]: typed(text) }
                : keys.like === undefined
                  ? { unquantified: true }
                  : { [way]: undefined },
            )
          }
        />
      )}
      {way === "life" && <StudyForm path={[...path, "life"]} />}
      <div className="inspector-pair">
        {(!isFixed || keys.mttr !== undefined) && (
          <TextField
            label="MTTR"
            value={keys.mttr}
            placeholder={isRepairedOtherwise ? "Distribution" : (inherited("mttr") ?? "No repair")}
            onCommit={(text) => change({ mttr: text === "" ? undefined : typed(text) })}
          />
        )}
        <TextField label="Copies" value={keys.count} placeholder={inherited("count") ?? "1"} onCommit={setCount} />
      </div>
      <KeyField label="Description" path={[...path, "description"]} value={keys.description} />
      <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>Tests, standby, modes and more</summary>
        {isOpen && <StudyForm path={path} omit={ownKeys} />}
      </details>
    </>
  );
}
