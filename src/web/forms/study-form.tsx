// The form for any path in a study, made from the schema of what is there.
import { memo, type ReactNode, Suspense, use, useId, useMemo, useState } from "react";
import type { Path } from "../../common/errors.js";
import { valueAt } from "../edits/edit.js";
import { replacingRivals } from "../grids/component-keys.js";
import { useWorkspace } from "../state/workspace.js";
import { atField, type FormContext, formContext, isUnder } from "./form-context.js";
import { KeyRows } from "./record-field.js";
import { Problems } from "./scalar-fields.js";
import { inside } from "./shape.js";
import { slotAt } from "./slot.js";
import { entryShape, settled, shapeWithin } from "./study-shapes.js";
import { suggestionsFor, type Topic } from "./suggestions.js";
import { Row } from "./value-field.js";
import { labelOf, textOf } from "./words.js";
import "./forms.css";

const topics: readonly Topic[] = ["figures", "parameters", "fits", "analyses", "things"];

const Suggestions = memo(
  (props: { id: string; data: unknown; results: unknown; own?: string }): ReactNode =>
    topics.map((topic) => (
      <datalist key={topic} id={`${props.id}-${topic}`}>
        {suggestionsFor(topic, props.data, props.results, props.own).map(({ value, note }, index) => (
          <option key={index} value={value} label={note} />
        ))}
      </datalist>
    )),
);

export interface StudyFormProps {
  /** An entry, such as `["components", "pump"]`, or anything inside one. It need not exist yet. */
  readonly path: Path;
  /** Keys that something else edits. With these, a structure or a gate also keeps its kind. */
  readonly omit?: readonly string[];
  /** The keys that are shown even while they are empty. The rest are folded away. */
  readonly usual?: readonly string[];
  /** For a value that is not a map of keys. */
  readonly label?: string;
  readonly isOptional?: boolean;
}

function Fields({ path, omit, usual, label, isOptional }: StudyFormProps): ReactNode {
  const { data, results, problems, edit } = useWorkspace();
  const id = useId();
  // Suggestions can run to thousands, so they wait until the form is used.
  const [isUsed, setUsed] = useState(false);
  const entry = use(entryShape(data, path));
  const key = JSON.stringify(path);
  const context = useMemo(
    (): FormContext => ({
      unit: textOf(data.unit) || "h",
      problems: problems
        .filter((problem) => isUnder(problem.path, JSON.parse(key)))
        .map((problem) => atField(problem, data)),
      Row,
      edit: (edits) => void edit(edits.map((one) => replacingRivals(data, one))),
      isAnalysis: (name) => inside(data.analyses, name) !== undefined,
      listOf: (topic) => `${id}-${topic}`,
    }),
    [data, problems, edit, id, key],
  );
  const found = entry && shapeWithin(entry.shape, valueAt(data, path.slice(0, 2)), path.slice(2));
  if (!found) return <p className="note">There is no form for this. Change it in the text.</p>;
  const slot = slotAt(data, path);
  const shape = omit ? settled(found, slot.value) : found;
  const last = path.at(-1);
  const fallbackLabel = path.length === 2 ? "Given as" : typeof last === "string" ? labelOf(last) : "Item";
  return (
    <div className="form" onFocus={() => setUsed(true)} onPointerEnter={() => setUsed(true)}>
      <formContext.Provider value={context}>
        {shape.kind === "record" ? (
          <>
            <Problems path={path} />
            <KeyRows shape={shape} slot={slot} usual={path.length === 2 ? entry.usual : usual} omit={omit} />
          </>
        ) : (
          <Row shape={shape} slot={slot} label={label ?? fallbackLabel} isRequired={!isOptional} />
        )}
      </formContext.Provider>
      {isUsed && (
        <Suggestions id={id} data={data} results={results} own={path[0] === "analyses" ? String(path[1]) : undefined} />
      )}
    </div>
  );
}

export function StudyForm(props: StudyFormProps): ReactNode {
  const { data } = useWorkspace();
  // What is folded or half chosen belongs to one thing of one type.
  const key = JSON.stringify([props.path, valueAt(data, [...props.path.slice(0, 2), "type"])]);
  return (
    <Suspense>
      <Fields key={key} {...props} />
    </Suspense>
  );
}
