// The pieces that inspectors are made of.
import type { ReactNode } from "react";
import type { Path } from "../../common/errors.js";
import { StudyForm } from "../forms/study-form.js";
import { TextInput } from "../forms/text-input.js";
import { actions } from "../state/workspace.js";
import { Field } from "../ui/controls.js";
import type { Command } from "./commands.js";
import { type Item, textOf, typed } from "./scene.js";
import type { Diagram } from "./use-diagram.js";

export function Heading({ item }: { readonly item: Item }): ReactNode {
  return (
    <>
      <h2>{item.kind}</h2>
      {item.problem && (
        <p className="inspector-problem" role="alert">
          {item.problem}
        </p>
      )}
      {item.warning && <p className="inspector-problem is-doubtful">{item.warning}</p>}
    </>
  );
}

interface TextProps {
  readonly label: string;
  readonly value: unknown;
  readonly help?: string;
  readonly placeholder?: string;
  readonly onCommit: (text: string) => void;
}

export function TextField({ label, value, help, placeholder, onCommit }: TextProps): ReactNode {
  return (
    <Field label={label} help={help}>
      {(props) => <TextInput {...props} value={textOf(value) ?? ""} placeholder={placeholder} onCommit={onCommit} />}
    </Field>
  );
}

interface KeyProps extends Omit<TextProps, "onCommit"> {
  readonly path: Path;
  readonly isRequired?: boolean;
}

/** A field for one key, which goes when the field is emptied unless it is required. */
export function KeyField({ path, isRequired, ...rest }: KeyProps): ReactNode {
  const onCommit = (text: string): void => {
    if (text !== "" || !isRequired) actions.edit([{ kind: "set", path, value: text === "" ? undefined : typed(text) }]);
  };
  return <TextField {...rest} onCommit={onCommit} />;
}

interface ChoiceProps {
  readonly label: string;
  readonly value: string;
  readonly choices: readonly (string | readonly [string, string])[];
  readonly help?: string;
  readonly onChoose: (value: string) => void;
}

export function ChoiceField({ label, value, choices, help, onChoose }: ChoiceProps): ReactNode {
  const pairs = choices.map((choice) => (typeof choice === "string" ? [choice, choice] : choice));
  return (
    <Field label={label} help={help}>
      {(props) => (
        <select {...props} value={value} onChange={({ target }) => onChoose(target.value)}>
          {pairs.map(([own, words]) => (
            <option key={own} value={own}>
              {words}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function CheckField(props: {
  readonly label: string;
  readonly isOn: boolean;
  readonly onSet: (isOn: boolean) => void;
}): ReactNode {
  return (
    <label className="inspector-check">
      <input type="checkbox" checked={props.isOn} onChange={({ target }) => props.onSet(target.checked)} />
      {props.label}
    </label>
  );
}

interface NameProps {
  readonly diagram: Diagram;
  readonly commands: readonly Command[];
  readonly name: string | undefined;
}

/** The rename command, as a field. */
export function NameField({ diagram, commands, name }: NameProps): ReactNode {
  const prompt = commands.find(({ key }) => key === "F2")?.run();
  if (!prompt || !("answer" in prompt)) return null;
  const onCommit = (text: string): void =>
    diagram.perform(() => (text === "" ? undefined : prompt.answer({ name: text })));
  return <TextField label="Name" value={name} placeholder="None" onCommit={onCommit} />;
}

/** Without repair, most figures need a time. */
export function TimesField({ analysis }: { readonly analysis: string }): ReactNode {
  return (
    <>
      <h2>The analysis</h2>
      <StudyForm path={["analyses", analysis, "times"]} isOptional />
    </>
  );
}

/** Shown while nothing is selected. */
export function Guide({ lines }: { readonly lines: readonly (readonly [string, string])[] }): ReactNode {
  const general = [
    ["Click, arrows", "Select"],
    ...lines,
    ["F2", "Rename"],
    ["Delete", "Delete"],
    ["Enter", "Go to its fields"],
    ["Right click", "All commands"],
  ];
  return (
    <>
      <h2>Nothing is selected</h2>
      <dl className="inspector-guide">
        {general.map(([keys, meaning]) => (
          <div key={keys}>
            <dt>
              <kbd>{keys}</kbd>
            </dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}
