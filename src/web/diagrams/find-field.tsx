import { type ReactNode, useId } from "react";
import { quote } from "../../common/suggest.js";
import { TextInput } from "../forms/text-input.js";
import { notify } from "../state/notices.js";

interface Props {
  /** They may wait for `onFocus`, since there can be thousands. */
  readonly names: readonly string[];
  readonly onFocus: () => void;
  readonly onFind: (name: string) => void;
}

/** Finds a name, or the first that has the text in it. */
export function FindField({ names, onFocus, onFind }: Props): ReactNode {
  const list = useId();
  const find = (text: string): void => {
    if (text === "") return;
    const name = names.includes(text) ? text : names.find((own) => own.toLowerCase().includes(text.toLowerCase()));
    if (name === undefined) notify(`Nothing here is named like ${quote(text)}.`);
    else onFind(name);
  };
  return (
    <>
      <TextInput
        aria-label="Find in the diagram"
        placeholder="Find"
        value=""
        list={list}
        onFocus={onFocus}
        onCommit={find}
      />
      <datalist id={list}>
        {names.slice(-2000).map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}
