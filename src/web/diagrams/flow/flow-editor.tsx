import { type ReactNode, useMemo } from "react";
import type { FlowState } from "../../../analyses/flow/flow-state.js";
import { formatNumber } from "../../../analyses/numbers.js";
import type { FlowNode } from "../../../analyses/views.js";
import type { Subject } from "../../../report/svg/flow/figures.js";
import { placeFlow } from "../../../report/svg/flow/placement.js";
import { type LifeUnit, lifeUnit } from "../../../schema/units.js";
import { StudyForm } from "../../forms/study-form.js";
import { useWorkspace } from "../../state/workspace.js";
import { ChoiceField, Guide, KeyField } from "../inspector.js";
import { Names } from "../logic/names.js";
import { UnitFields } from "../logic/unit-fields.js";
import { textOf } from "../scene.js";
import { withProblems } from "../schematic/problems.js";
import { SchematicPage, useTrial } from "../schematic/schematic-page.js";
import { type Diagram, useDiagram } from "../use-diagram.js";
import { useEngineAnswer } from "../use-engine-answer.js";
import { flowBehaviour, leadLink, unitsAt } from "./flow-commands.js";
import { linkPath, nodePath, nodeWords, type Plant, plantOf, plantScene, tankWords } from "./plant.js";

const guide = [
  ["L, drag a node", "Add a link"],
  ["U, T", "Add a unit, a tank"],
  ["S, P, B", "Series, parallel, standby"],
  ["Drag an arrow", "Lead it elsewhere"],
  ["X", "Fail a unit"],
] as const;

/** Leaves room for the flow over each arrow. */
const arrowWidth = 36;

interface Props {
  readonly plant: Plant;
  readonly diagram: Diagram;
}

function NodeFields({ plant, diagram, node }: Props & { readonly node: FlowNode }): ReactNode {
  const path = nodePath(plant, node.name);
  const change = (kind: string): void => {
    const { description } = node;
    const value = kind === "junction" && !description ? undefined : { kind, ...(description && { description }) };
    diagram.commit({ edits: [{ kind: "set", path, value }] });
  };
  return (
    <>
      <ChoiceField label="Kind" value={node.kind} choices={Object.entries(nodeWords)} onChoose={change} />
      {plant.names.at(path) !== undefined && <StudyForm path={path} omit={[]} />}
      {node.kind === "sink" && <StudyForm path={[...plant.path, "demand"]} />}
    </>
  );
}

function Fields({ plant, diagram, subject }: Props & { readonly subject: Subject }): ReactNode {
  if ("node" in subject) return <NodeFields plant={plant} diagram={diagram} node={subject.node} />;
  const { names } = plant;
  const { link, unit } = subject;
  if (unit) {
    const units = unitsAt(plant, unit.path);
    const [key, group] = [unit.path.at(-2), unit.path.slice(0, -2)];
    const capacity = ["components", units?.component ?? "", "capacity"];
    return (
      <>
        {units && (
          <KeyField
            label="Capacity"
            path={capacity}
            value={names.at(capacity)}
            placeholder={textOf(unit.capacity) ?? "No limit"}
          />
        )}
        {units && <UnitFields key={units.component} names={names} diagram={diagram} units={units} />}
        {(key === "standby" || key === "of" || key === "loadSharing") && (
          <>
            <h2>Its group</h2>
            <StudyForm path={group} omit={[key, "coverage", "damage", "humanError"]} usual={["need"]} />
          </>
        )}
      </>
    );
  }
  const choices = plant.nodes.map(({ name }) => name);
  return (
    <>
      <div className="inspector-pair">
        {(["from", "to"] as const).map((end) => (
          <ChoiceField
            key={end}
            label={end === "from" ? "From" : "To"}
            value={plant.links[link][end]}
            choices={choices}
            onChoose={(node) => diagram.perform(() => leadLink(plant, link, end, node))}
          />
        ))}
      </div>
      <StudyForm path={linkPath(plant, link)} omit={["from", "to", "via"]} />
    </>
  );
}

function Outcome({
  plant,
  state,
  unit,
}: {
  readonly plant: Plant;
  readonly state: FlowState;
  readonly unit: LifeUnit;
}): ReactNode {
  const { demand, delivery, finalDelivery } = state;
  const [first, last, wanted] = [delivery, finalDelivery, demand].map((amount) => formatNumber(amount));
  const limits = state.links.flatMap(({ capacity, nominal }, at) => {
    const link = plant.links[at];
    const usual = nominal < Infinity ? `, usually ${formatNumber(nominal)}` : "";
    return link && capacity < nominal
      ? [[`${link.from} to ${link.to}`, `can carry ${formatNumber(capacity)}${usual}`]]
      : [];
  });
  const rows = [
    ...(last === first ? [] : [["Once the tanks that drain are empty", `delivers ${last} of ${wanted}`]]),
    ...Object.entries(state.buffers).map(([name, own]) => [name, tankWords(own, unit)]),
    ...limits,
  ];
  return (
    <>
      <p role="status">
        <span className={`badge ${first !== wanted ? "bad" : last !== wanted ? "warn" : "good"}`}>
          Delivers {first} of {wanted}
          {last !== first && " at first"}
        </span>
      </p>
      <dl className="inspector-figures compared" aria-label="What follows">
        {rows.map(([label, words], at) => (
          <div key={at}>
            <dt>{label}</dt>
            <dd>{words}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}

export function FlowEditor({ name }: { readonly name: string }): ReactNode {
  const { data, problems } = useWorkspace();
  const [diagram, trial] = [useDiagram(name), useTrial()];
  const plant = useMemo(() => plantOf(new Names(data), name), [data, name]);
  const unit = useMemo(() => lifeUnit(textOf(data.unit)), [data.unit]);
  const placement = useMemo(() => placeFlow(plant, unit, arrowWidth), [plant, unit]);
  const failed = useMemo(
    () => (trial.tab === "What if" ? trial.tried.filter((own) => plant.names.resolve(own, [])?.kind === "units") : []),
    [trial.tab, trial.tried, plant],
  );
  const { answer, isAwaited } = useEngineAnswer<FlowState>(name, failed);
  // Flows are listed by link, so those of an earlier text may be of other links.
  const state = answer?.links?.length === plant.links.length ? answer : undefined;
  const scene = useMemo(() => {
    const drawn = plantScene(plant, placement, { failed, state }, unit);
    return {
      ...drawn,
      items: withProblems(drawn.items, problems, ({ kind, path }) =>
        kind === "Unit" ? unitsAt(plant, path)?.component : undefined,
      ),
    };
  }, [plant, placement, failed, state, unit, problems]);
  return (
    <SchematicPage
      label="Flow diagram"
      diagram={diagram}
      scene={scene}
      behaviour={flowBehaviour(plant, scene.subjects, trial)}
      trial={trial}
      failed={failed}
      isAwaited={isAwaited}
      empty={{
        title: "Draw the way from feed to product",
        text: "Start with one link, and then add its units and tanks.",
      }}
      footer={
        state
          ? "Each arrow shows its flow at the peak demand, with the tanks full. Where the flow could take several ways, this is one."
          : "Arrows show their flows once the network has no mistakes."
      }
      guide={
        <>
          <Guide lines={guide} />
          <h2>The analysis</h2>
          <StudyForm path={[...plant.path, "demand"]} />
        </>
      }
      fields={({ id }) => {
        const subject = scene.subjects.get(id);
        return subject && <Fields plant={plant} diagram={diagram} subject={subject} />;
      }}
      outcome={state && <Outcome plant={plant} state={state} unit={unit} />}
    />
  );
}
