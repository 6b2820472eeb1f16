import type { ReactNode } from "react";
import type { NetworkState } from "../../../analyses/one-line/state.js";
import { elementEntries, type Kind, kinds } from "../../../analyses/one-line/schema.js";
import { groupBy } from "../../../common/group-by.js";
import { isRecord } from "../../../common/records.js";
import { StudyForm } from "../../forms/study-form.js";
import { Button, Tabs } from "../../ui/controls.js";
import { ChoiceField } from "../inspector.js";
import { UnitFields } from "../logic/unit-fields.js";
import type { Diagram } from "../use-diagram.js";
import { reconnectPrompt } from "./connections.js";
import { type Element, kindWords, type OneLine } from "./elements.js";
import { failureDataPrompt } from "./one-line-commands.js";
import { moments, type Outage, type Subject } from "./one-line-scene.js";

/** Kinds that are connected alike, so that one can take another's place. */
const families: readonly (readonly Kind[])[] = [
  ["source", "generator"],
  ["breaker", "fuse", "switch", "line", "transformer", "ups"],
];

const usualKeys = ["rating", "length", "normally", "power", "customers", "startTime", "bypass"];

interface Props {
  readonly line: OneLine;
  readonly diagram: Diagram;
  readonly subject: Subject;
}

function OwnFields({ line, diagram, element }: Omit<Props, "subject"> & { readonly element: Element }): ReactNode {
  const { path, kind, inputs, output } = element;
  const written = line.names.at(path);
  const keys = isRecord(written) ? written : {};
  const isKnown = keys.kind === kind;
  const family = isKnown ? families.find((own) => own.includes(kind)) : kinds;
  const change = (next: string): void => {
    const strangers = Object.keys(keys).filter((key) => key !== "kind" && !(key in elementEntries[next as Kind]));
    const removals = strangers.map((key) => ({ kind: "remove", path: [...path, key] }) as const);
    diagram.commit({ edits: [{ kind: "set", path: [...path, "kind"], value: next }, ...removals] });
  };
  const choices = (family ?? []).map((own) => [own, kindWords[own]] as const);
  return (
    <>
      {family && (
        <ChoiceField
          label="Kind"
          value={isKnown ? kind : ""}
          choices={isKnown ? choices : ["", ...choices]}
          onChoose={change}
        />
      )}
      {kind !== "bus" && (
        <Button
          aria-label="Reconnect"
          title="Reconnect (R)"
          onClick={() => diagram.perform(() => reconnectPrompt(line, element))}
        >
          <span className="clipped">{[inputs.join(", "), output].filter(Boolean).join(" → ")}</span>
        </Button>
      )}
      {isKnown && <StudyForm path={path} omit={["at", "from", "to"]} usual={usualKeys} />}
    </>
  );
}

export function ElementFields({ line, diagram, subject }: Props): ReactNode {
  const { element } = subject;
  const units = element?.units;
  const isShared = units && !element.writtenAs.startsWith(units.component);
  return (
    <>
      {element?.isInTable ? (
        <p className="note">It is a row of the table. Change it under Data.</p>
      ) : (
        element && <OwnFields line={line} diagram={diagram} element={element} />
      )}
      {(units || !element?.isInTable) && (
        <h2>Failure data{isShared && `, as for all that are like ${units.component}`}</h2>
      )}
      {units && <UnitFields key={units.component} names={line.names} diagram={diagram} units={units} />}
      {!units && !element?.isInTable && (
        <>
          <p className="note">It has none, so it never fails.</p>
          <Button onClick={() => diagram.perform(() => failureDataPrompt(line, subject))}>Give it failure data</Button>
        </>
      )}
    </>
  );
}

const mostListed = 50;

const listed = (names: readonly string[]): string =>
  names.length > mostListed
    ? `${names.slice(0, mostListed).join(", ")} and ${names.length - mostListed} more`
    : names.join(", ");

interface OutcomeProps {
  readonly state: NetworkState;
  readonly moment: Outage["moment"];
  readonly onMoment: (moment: Outage["moment"]) => void;
}

export function OutageOutcome({ state, moment, onMoment }: OutcomeProps): ReactNode {
  const { loads } = state;
  const lost = loads.filter(({ effect }) => effect !== "battery");
  const later = loads.length > lost.length ? `, and ${loads.length - lost.length} more may be later` : "";
  const tone = lost.some(({ effect }) => effect !== "momentary") ? "bad" : loads.length > 0 ? "warn" : "good";
  const steps = Object.entries({
    Trips: state.tripped,
    Starts: state.running,
    "Opened to isolate": state.isolated,
    "Closed to restore": state.closed,
  }).filter(([, names]) => names.length > 0);
  const byWords = [...groupBy(loads, ({ words }) => words)];
  return (
    <>
      <p role="status">
        <span className={`badge ${tone}`}>
          {lost.length > 0
            ? `${lost.length} ${lost.length === 1 ? "load is" : "loads are"} interrupted${later}`
            : loads.length > 0
              ? "No load is interrupted at first"
              : "No load is interrupted"}
        </span>
      </p>
      <Tabs label="The moment that is drawn" tabs={moments} selected={moment} onSelect={onMoment} />
      <dl className="inspector-figures compared" aria-label="What follows">
        {[...steps, ...byWords.map(([words, own]) => [words, own.map(({ name }) => name)] as const)].map(
          ([label, names]) => (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{listed(names)}</dd>
            </div>
          ),
        )}
      </dl>
    </>
  );
}
