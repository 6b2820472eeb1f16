import { type ReactNode, useMemo } from "react";
import type { EventTreeResult } from "../../../analyses/event-tree/event-tree.js";
import { formatValue } from "../../../analyses/numbers.js";
import { isApproximate } from "../../../analyses/systems/views/method-views.js";
import { isRecord } from "../../../common/records.js";
import { lifeUnit } from "../../../schema/units.js";
import { valueAt } from "../../edits/data.js";
import { StudyForm } from "../../forms/study-form.js";
import { useWorkspace } from "../../state/workspace.js";
import { DiagramPage } from "../diagram-page.js";
import { Guide, Heading, KeyField, NameField, TextField, TimesField } from "../inspector.js";
import { type Item, textOf, typed } from "../scene.js";
import { useDiagram, withMistakes } from "../use-diagram.js";
import { eventTreeBehaviour } from "./branch-commands.js";
import { type Branch, branchesOf, eventTreeScene } from "./branches.js";

const guide = [
  ["B, F", "Add a barrier, a fork"],
  ["Drag", "Swap two branches"],
] as const;

function Fields({ item, branch }: { readonly item: Item; readonly branch: Branch | undefined }): ReactNode {
  const { data, edit } = useWorkspace();
  const { path } = item;
  const keys = valueAt(data, path);
  if (branch?.kind === "outcome") {
    const onCommit = (value: string): void => {
      if (value !== "") edit([{ kind: "set", path, value }]);
    };
    return (
      <TextField
        label="This path ends in"
        help="Paths that end in the same outcome add up. F2 renames it everywhere."
        value={keys}
        onCommit={onCommit}
      />
    );
  }
  if (!isRecord(keys)) return null;
  if (!branch) return "next" in keys && <StudyForm path={path} omit={["next"]} />;
  if (branch.kind !== "barrier") return null;
  const give = (key: string, other: string) => (text: string) => {
    if (text !== "") edit([{ kind: "set", path, value: { ...keys, [other]: undefined, [key]: typed(text) } }]);
  };
  return (
    <>
      <TextField
        label="Probability that it fails"
        help="Given the path so far."
        value={keys.probability}
        onCommit={give("probability", "event")}
      />
      {isRecord(keys.event) ? (
        <StudyForm path={[...path, "event"]} />
      ) : (
        <TextField
          label="Or the event that is its failure"
          help="A component, gate or block of the study."
          value={keys.event}
          onCommit={give("event", "probability")}
        />
      )}
    </>
  );
}

export function EventTreeEditor({ name }: { readonly name: string }): ReactNode {
  const { data, results, problems, isStale } = useWorkspace();
  const diagram = useDiagram(name);
  const written = valueAt(data, ["analyses", name]);
  const branches = useMemo(() => branchesOf(name, written), [name, written]);
  const drawn = useMemo(() => eventTreeScene(branches, written), [branches, written]);
  const result = results[name] as EventTreeResult | undefined;
  const unit = textOf(data.unit);
  const scene = useMemo(() => {
    const sequences = new Map(branches.map(({ id, sequence = -1 }) => [id, result?.sequences[sequence]]));
    const items = drawn.items.map((item): Item => {
      const sequence = sequences.get(item.id);
      // An earlier result may have other sequences.
      if (!result || sequence?.outcome !== item.title) return item;
      const { frequency, probability } = sequence;
      const shown =
        frequency === undefined
          ? ({ value: probability, format: "probability" } as const)
          : ({ value: frequency, format: "rate" } as const);
      return {
        ...item,
        figure: formatValue({ ...shown, isApproximate: isApproximate(result, "sequences") }, lifeUnit(unit)),
      };
    });
    return { ...drawn, items: withMistakes(items, problems) };
  }, [branches, drawn, result, problems, unit]);
  const behaviour = eventTreeBehaviour(data, name, branches);
  const item = scene.items.find(({ id }) => id === diagram.selectedId);
  const branch = branches.find(({ id }) => id === item?.id);
  const frequency = ["analyses", name, "frequency"];
  return (
    <DiagramPage
      label="Event tree"
      diagram={diagram}
      scene={scene}
      behaviour={behaviour}
      isStale={isStale}
      empty={{
        title: "Follow an initiating event",
        text: "Add each barrier that stands between the event and harm. Every barrier splits a path in two: it works, or it fails.",
      }}
      footer={`Each path ends in its outcome, with the ${valueAt(data, frequency) === undefined ? "probability" : "frequency"} of that sequence.`}
      inspector={
        <div className="inspector-body">
          {item ? (
            <>
              <Heading item={item} />
              {branch?.kind !== "outcome" && (
                <NameField key={item.id} diagram={diagram} commands={behaviour.commands(item)} name={item.title} />
              )}
              {item.path[2] === "branches" && (
                <p className="note">It is in the named branch {item.path[3]}, so it changes wherever that is used.</p>
              )}
              <Fields item={item} branch={branch} />
            </>
          ) : (
            <>
              <Guide lines={guide} />
              <TimesField analysis={name} />
            </>
          )}
          <h2>Initiating event</h2>
          <KeyField label="Frequency" placeholder="such as 0.1 /y" path={frequency} value={valueAt(data, frequency)} />
        </div>
      }
    />
  );
}
