import type { ReactNode } from "react";
import { formatValue } from "../../../analyses/numbers.js";
import { isApproximate } from "../../../analyses/systems/views/method-views.js";
import { lifeUnit } from "../../../schema/units.js";
import type { SystemFigures } from "../../../system/figures/result.js";
import { valueAt } from "../../edits/data.js";
import { StudyForm } from "../../forms/study-form.js";
import { useWorkspace } from "../../state/workspace.js";
import type { Command } from "../commands.js";
import { Draft } from "../draft.js";
import { CheckField, ChoiceField, Guide, Heading, KeyField, NameField, TimesField } from "../inspector.js";
import { idOf, type Item, listOf, textOf } from "../scene.js";
import type { Diagram } from "../use-diagram.js";
import { measures, measureText } from "./importance.js";
import { changeOperator } from "./change-operator.js";
import { type NetworkPlace, networkPlaceOf } from "./network-commands.js";
import { operatorNamed, operators } from "./operators.js";
import type { Part } from "./parts.js";
import type { Context } from "./shared-commands.js";
import { UnitFields } from "./unit-fields.js";

const guides = {
  structure: [
    ["S, P, B", "Add in series, in parallel, on standby"],
    ["Drag", "Move a block, or link two nodes"],
    ["T", "Wrap in a ride-through"],
    ["U", "Select the group"],
    ["Space", "Expand or collapse"],
    ["X", "Try a failure"],
  ],
  formula: [
    ["E, G", "Add an event, a gate"],
    ["T", "Wrap in a ride-through"],
    ["Drag", "Move under another gate"],
    ["Space", "Expand or collapse"],
    ["X", "Try a failure"],
  ],
} as const;

interface PartProps {
  readonly context: Context;
  readonly diagram: Diagram;
  readonly part: Part;
}

function GroupFields({ context: { names }, diagram, part }: PartProps): ReactNode {
  const { operator, home, body, notation } = part;
  if (!operator || part.isElsewhere) return null;
  const { key, list, amount, meaning } = operator;
  const choose = (next: string): void =>
    diagram.perform(() => {
      const draft = new Draft(names.data);
      const wanted = operatorNamed(next, notation) ?? operator;
      changeOperator(
        draft,
        part,
        wanted,
        next === "atLeast" && (notation === "formula" || (key !== "standby" && key !== "loadSharing"))
          ? Math.max(1, Math.min(2, part.inputs.length))
          : undefined,
      );
      return draft.done();
    });
  const choices = operators[notation].filter((own) => own.list).map((own) => [own.key, own.words] as const);
  const hasOptions = operator.extras !== undefined;
  return (
    <>
      {list ? (
        <ChoiceField label="Kind" value={key} choices={choices} help={meaning} onChoose={choose} />
      ) : (
        <p className="note">{meaning}</p>
      )}
      {amount && <KeyField label={amount} path={[...home, key]} value={valueAt(body, [key])} isRequired />}
      {key === "house" && (
        <CheckField
          label="It has occurred"
          isOn={valueAt(body, [key]) === true}
          onSet={(value) => diagram.commit({ edits: [{ kind: "set", path: [...home, key], value }] })}
        />
      )}
      <KeyField label="Description" path={[...home, "description"]} value={valueAt(body, ["description"])} />
      {hasOptions && <StudyForm path={home} omit={[key, list ?? key, "switch", "description"]} />}
    </>
  );
}

function LinkFields({
  place: { network, link },
  diagram,
}: {
  readonly place: NetworkPlace;
  readonly diagram: Diagram;
}): ReactNode {
  if (!link) return null;
  const set = (key: string, value: unknown): void =>
    void diagram.commit({ edits: [{ kind: "set", path: [...link.path, key], value }] });
  return (
    <>
      <div className="inspector-pair">
        <ChoiceField label="From" value={link.from} choices={network.nodes} onChoose={(node) => set("from", node)} />
        <ChoiceField label="To" value={link.to} choices={network.nodes} onChoose={(node) => set("to", node)} />
      </div>
      <CheckField label="One way only" isOn={link.isOneWay} onSet={(isOn) => set("oneWay", isOn || undefined)} />
    </>
  );
}

function ImportanceList({
  part: { units },
  result,
}: {
  readonly part: Part;
  readonly result: SystemFigures | undefined;
}): ReactNode {
  const { data, isStale } = useWorkspace();
  const unit = units?.copies?.length === 1 ? units.copies[0] : "";
  if (!result?.importance || !Object.hasOwn(result.importance, unit)) return null;
  const [own, isRough] = [result.importance[unit], isApproximate(result, "importance")];
  return (
    <>
      <h2>Importance of {unit}</h2>
      <dl className={`inspector-figures ${isStale ? "stale" : ""}`}>
        {measures.map(
          (measure) =>
            own[measure.key] !== undefined && (
              <div key={measure.key} title={measure.meaning}>
                <dt>{measure.words}</dt>
                <dd>{measureText(measure, Number(own[measure.key]), isRough)}</dd>
              </div>
            ),
        )}
        {own.downtimePerYear !== undefined && (
          <div title="The system's downtime that would go if it never failed.">
            <dt>Downtime a year</dt>
            <dd>
              {formatValue(
                { value: own.downtimePerYear, format: "time", isApproximate: isRough },
                lifeUnit(textOf(data.unit)),
              )}
            </dd>
          </div>
        )}
      </dl>
    </>
  );
}

interface Props extends Omit<PartProps, "part"> {
  readonly parts: readonly Part[];
  readonly item: Item | undefined;
  readonly commands: readonly Command[];
  readonly result: SystemFigures | undefined;
}

export function LogicInspector({ context, diagram, parts, item, commands, result }: Props): ReactNode {
  const { names, root, analysis } = context;
  if (!item) {
    const rules = listOf(names.at(["analyses", analysis, "dependencies"])).length;
    return (
      <>
        <Guide lines={guides[root.notation]} />
        <TimesField analysis={analysis} />
        {rules > 0 && (
          <p className="note">
            This analysis also has dependency rules ({rules}), which are in its form and are not drawn.
          </p>
        )}
      </>
    );
  }
  const part = parts.find(({ id }) => id === item.id);
  const place = networkPlaceOf(parts, item.path);
  const isRated = part?.parent?.operator?.key === "demand" && part.path.at(-1) === "via";
  const capacity = isRated ? [...part.path.slice(0, -1), "capacity"] : undefined;
  return (
    <>
      <Heading item={item} />
      <NameField
        key={`name ${item.id}`}
        diagram={diagram}
        commands={commands}
        name={part ? (part.units?.component ?? part.name) : place?.node}
      />
      {part?.logic?.path.length === 2 && <p className="note">Every analysis of the study that uses it shares it.</p>}
      {capacity && <KeyField label="Capacity" path={capacity} value={names.at(capacity)} isRequired />}
      {part?.units && (
        <UnitFields
          key={`unit ${part.units.component}`}
          names={names}
          diagram={diagram}
          part={part}
          units={part.units}
        />
      )}
      {part && <GroupFields key={idOf(part.home)} context={context} diagram={diagram} part={part} />}
      {place?.node !== undefined && (
        <p className="note">Drag from a node to link it to another, or to empty space for a new one.</p>
      )}
      {part && place?.link && <h2>Its link</h2>}
      {place && <LinkFields place={place} diagram={diagram} />}
      {part && <ImportanceList part={part} result={result} />}
    </>
  );
}
