import { type ReactNode, useMemo, useState } from "react";
import type { OneLineConditions, TableElement } from "../../../analyses/one-line/views/drawing-state.js";
import { lifeUnit } from "../../../schema/units.js";
import { StudyForm } from "../../forms/study-form.js";
import { useWorkspace } from "../../state/workspace.js";
import { Guide } from "../inspector.js";
import { Names } from "../logic/names.js";
import { textOf } from "../scene.js";
import { withProblems } from "../schematic/problems.js";
import { SchematicPage, useTrial } from "../schematic/schematic-page.js";
import { useDiagram } from "../use-diagram.js";
import { useEngineAnswer } from "../use-engine-answer.js";
import { oneLineOf } from "./elements.js";
import { oneLineBehaviour } from "./one-line-commands.js";
import { ElementFields, OutageOutcome } from "./one-line-inspector.js";
import { layoutKey, layoutOf, moments, oneLineScene, type Outage } from "./one-line-scene.js";

const guide = [
  ["I, Shift+I", "Insert below, above"],
  ["F, L, S", "Feeder, load, supply"],
  ["T, drag a bus", "Tie two buses"],
  ["R, drag to a bus", "Reconnect"],
  ["X", "Fail it"],
] as const;

const none: readonly never[] = [];

/** The rows stay drawn while a mistake elsewhere keeps the engine from reading them. */
function useRows(name: string, hasTable: boolean): readonly TableElement[] {
  const { answer } = useEngineAnswer<OneLineConditions>(name, hasTable ? none : undefined);
  const [rows, setRows] = useState<readonly TableElement[]>(none);
  if (answer && answer.rows !== rows) setRows(answer.rows);
  return hasTable ? rows : none;
}

export function OneLineEditor({ name }: { readonly name: string }): ReactNode {
  const { data, problems } = useWorkspace();
  const [diagram, trial] = [useDiagram(name), useTrial()];
  const [moment, setMoment] = useState<Outage["moment"]>(moments[0]);
  const names = useMemo(() => new Names(data), [data]);
  const rows = useRows(name, names.at(["analyses", name, "table"]) !== undefined);
  const line = useMemo(() => oneLineOf(names, name, rows), [names, name, rows]);
  const [key, unit] = [useMemo(() => layoutKey(line), [line]), textOf(data.unit)];
  // Most edits change only figures, and a large layout is worth keeping.
  const layout = useMemo(() => layoutOf(line, lifeUnit(unit)), [key, unit]);
  const failed = useMemo(
    () =>
      trial.tab === "What if"
        ? trial.tried.filter((own) => line.elements.some((element) => element.name === own))
        : none,
    [trial.tab, trial.tried, line],
  );
  const { answer, isAwaited } = useEngineAnswer<OneLineConditions>(name, failed.length > 0 ? failed : undefined);
  const state = answer?.state;
  const scene = useMemo(() => {
    const drawn = oneLineScene(line, layout, { failed, state, moment });
    return {
      ...drawn,
      items: withProblems(drawn.items, problems, ({ id }) => drawn.subjects.get(id)?.element?.units?.component),
    };
  }, [line, layout, failed, state, moment, problems]);
  return (
    <SchematicPage
      label="One-line diagram"
      diagram={diagram}
      scene={scene}
      behaviour={oneLineBehaviour(line, scene.subjects, trial)}
      trial={trial}
      failed={failed}
      isTopDown
      isAwaited={isAwaited}
      empty={{
        title: "Start from the supply",
        text: "Add a source at a bus. Then select the bus, and add its feeders and loads.",
      }}
      footer={
        state
          ? `Shown ${moment.toLowerCase()}. What is grey and dashed has no supply.`
          : "A small ring on a wire is a bus that joins two elements. N.O. means normally open."
      }
      guide={
        <>
          <Guide lines={guide} />
          <h2>The analysis</h2>
          <StudyForm path={["analyses", name, "switchingTime"]} isOptional />
        </>
      }
      fields={({ id }) => {
        const subject = scene.subjects.get(id);
        return subject && <ElementFields line={line} diagram={diagram} subject={subject} />;
      }}
      outcome={state && <OutageOutcome state={state} moment={moment} onMoment={setMoment} />}
    />
  );
}
