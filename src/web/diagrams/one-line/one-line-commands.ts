import { withoutCopyNumber } from "../../../system/model/unit.js";
import { applyToData } from "../../edits/data.js";
import { renameEdits, resultKeyEdits } from "../../edits/rename.js";
import { oneLineRenameEdits } from "../../edits/rename-elements.js";
import { actions } from "../../state/workspace.js";
import { type Behaviour, type Command, type Prompt, renaming } from "../commands.js";
import { type Change, Draft } from "../draft.js";
import { centreOf, type Item } from "../scene.js";
import { failing, type Trial } from "../schematic/schematic-page.js";
import { withTables } from "../with-tables.js";
import {
  deletion,
  endPrompt,
  feederPrompt,
  inputPrompt,
  insertPrompt,
  moveEnd,
  reconnectPrompt,
  tiePrompt,
} from "./connections.js";
import { defineComponent, failureQuestions } from "./element-prompt.js";
import { busesOf, busPath, type Element, elementPath, type OneLine, unitsNamed } from "./elements.js";
import type { Subject } from "./one-line-scene.js";

/** An element goes with its component, and so does a bus that is an element of its own name. */
function rename(line: OneLine, { bus, element }: Subject): Command {
  const { names, analysis } = line;
  const old = bus ?? element.writtenAs;
  const component = element?.writtenAs === old ? unitsNamed(names, old)?.component : undefined;
  const isNamedByAt = bus !== undefined && element !== undefined && names.at([...element.path, "at"]) !== undefined;
  const what = bus === undefined ? (component === undefined ? "element" : "element and its component") : "bus";
  return renaming(what, withoutCopyNumber(old), (name) =>
    withTables(
      actions.readFile,
      async (files) => {
        if (component !== undefined && !isNamedByAt)
          return renameEdits(names.data, ["components", component], name, files);
        const edits = await oneLineRenameEdits(names.data, analysis, { old, name, isBus: bus !== undefined }, files);
        if (bus !== undefined || edits.length + files.written.size === 0) return edits;
        return [
          ...edits,
          ...resultKeyEdits(
            edits.reduce(applyToData, names.data),
            { holders: ["loads", "importance"], analysis },
            old,
            name,
          ),
        ];
      },
      bus === undefined
        ? element.path.with(-1, component === undefined ? name : name + old.slice(component.length))
        : busPath(analysis, name),
    ),
  );
}

/** Makes the component of an element that has none. A bus becomes an element first. */
export function failureDataPrompt(line: OneLine, { bus, element }: Subject): Prompt {
  const name = element?.writtenAs ?? bus ?? "";
  const isTaken = !element && line.elements.some(({ writtenAs }) => writtenAs === name);
  const own = isTaken ? `${name}-bus` : name;
  const hasComponent = unitsNamed(line.names, own) !== undefined;
  return {
    title: hasComponent ? `Let ${name} fail as the component ${own} does` : `How ${name} fails`,
    action: "Set",
    questions: () => (hasComponent ? [] : failureQuestions(false)),
    answer(answers) {
      const draft = new Draft(line.names.data);
      if (!element) draft.set(elementPath(line.analysis, own), { kind: "bus", ...(isTaken && { at: bus }) });
      defineComponent(draft, line, own, answers);
      return draft.done();
    },
  };
}

export function oneLineBehaviour(
  line: OneLine,
  subjects: ReadonlyMap<string, Subject>,
  trial: Pick<Trial, "toggle">,
): Behaviour {
  const subjectOf = (item: Item | undefined): Subject | undefined => subjects.get(item?.id ?? "");
  const supplying = (bus?: string): Command => ({
    label: "Add a source or a generator",
    key: "S",
    button: "Supply",
    run: () => endPrompt(line, "Add a supply", ["source", "generator"], bus),
  });
  const adding = (bus: string): Command[] => [
    { label: "Add a feeder", key: "F", button: "Feeder", run: () => feederPrompt(line, bus) },
    { label: "Add a load", key: "L", button: "Load", run: () => endPrompt(line, "Add a load", ["load"], bus) },
  ];
  const deleting = (label: string, element: Element): Command[] =>
    element.isInTable
      ? []
      : [
          {
            label,
            key: "Delete",
            button: element.kind === "bus" ? undefined : "Delete",
            run: () => deletion(line, element),
          },
        ];

  const busCommands = (bus: string, subject: Subject): Command[] => {
    const { element } = subject;
    const terminals = line.terminals.get(bus) ?? [];
    const lower =
      terminals.length === 2 && !element ? terminals.find((own) => own.element.inputs.includes(bus)) : undefined;
    return [
      ...(lower && !lower.element.isInTable
        ? [{ label: "Insert a device here", key: "I", button: "Insert", run: () => insertPrompt(line, lower, true) }]
        : []),
      ...adding(bus),
      { label: "Tie it to another bus", key: "T", button: "Tie", run: () => tiePrompt(line, bus) },
      supplying(bus),
      rename(line, subject),
      ...(element ? [failing(trial, element.name), ...deleting("Let it never fail", element)] : []),
    ];
  };

  const elementCommands = (element: Element, above: readonly string[]): Command[] => {
    const { kind, path, isOpen } = element;
    const below = busesOf(element).find((bus) => !above.includes(bus));
    const general = [
      ...(below === undefined ? [] : adding(below)),
      rename(line, { element, above }),
      ...(kind === "load" && !element.units ? [] : [failing(trial, element.name)]),
    ];
    if (element.isInTable) return general;
    const more = kind === "load" ? "Add a cord" : "Add an input";
    const switching = {
      edits: [{ kind: "set", path: [...path, "normally"], value: isOpen ? undefined : "open" }],
    } as const;
    const commands: (Command | false)[] = [
      below !== undefined && {
        label: "Insert a device below",
        key: "I",
        button: "Below",
        run: () => insertPrompt(line, { element, bus: below }, false),
      },
      above.length > 0 && {
        label: "Insert a device above",
        key: "Shift+I",
        button: "Above",
        run: () => insertPrompt(line, { element, bus: above[0] }, true),
      },
      (kind === "load" || kind === "transfer-switch") && {
        label: more,
        key: "C",
        button: kind === "load" ? "Cord" : undefined,
        run: () => inputPrompt(line, more, element),
      },
      ...general,
      { label: "Reconnect", key: "R", run: () => reconnectPrompt(line, element) },
      ["breaker", "fuse", "switch"].includes(kind) && {
        label: `Make it normally ${isOpen ? "closed" : "open"}`,
        key: "N",
        run: () => switching,
      },
      ...deleting("Delete", element),
    ];
    return commands.filter((command) => command !== false);
  };

  return {
    commands(item) {
      const subject = subjectOf(item);
      if (!subject) return [supplying()];
      return subject.bus === undefined
        ? elementCommands(subject.element, subject.above)
        : busCommands(subject.bus, subject);
    },
    connect(from, to) {
      const [bus, other] = [subjectOf(from)?.bus, subjectOf(to)?.bus];
      if (bus === undefined) return undefined;
      return other === undefined ? feederPrompt(line, bus) : tiePrompt(line, bus, other);
    },
    drop(dragged, target) {
      const [subject, bus] = [subjectOf(dragged), subjectOf(target)?.bus];
      if (!subject || subject.bus !== undefined || bus === undefined || busesOf(subject.element).includes(bus))
        return undefined;
      const { element, above } = subject;
      const below = busesOf(element).find((own) => !above.includes(own));
      // A bus that lies lower takes its lower end. Of several upper ends, the last moves, so the preferred one stays.
      const end = (centreOf(target).y > centreOf(dragged).y ? below : undefined) ?? above.at(-1) ?? below ?? "";
      const run = (): Change => {
        const draft = new Draft(line.names.data);
        moveEnd(draft, { element, bus: end }, bus);
        return draft.done(element.path);
      };
      return { words: `from ${end} to ${bus}`, run };
    },
  };
}
