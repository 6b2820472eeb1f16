// The changes that add an element to a one-line, move one of its ends, or take it out.
import type { Kind } from "../../../analyses/one-line/schema.js";
import type { Path } from "../../../common/errors.js";
import { quote } from "../../../common/suggest.js";
import { EditError } from "../../edits/data.js";
import type { Answers, Prompt, Question } from "../commands.js";
import { type Change, Draft } from "../draft.js";
import { textOf } from "../scene.js";
import { busQuestion, elementPrompt, freshBus } from "./element-prompt.js";
import { busesOf, busPath, type Element, type OneLine, type Terminal } from "./elements.js";

const inSeries: readonly Kind[] = ["breaker", "fuse", "switch", "line", "transformer", "ups", "transfer-switch"];

/** Moves an element's ends at one bus to another. */
export function moveEnd(draft: Draft, { element, bus }: Terminal, other: string): void {
  if (element.isInTable)
    throw new EditError(`${quote(element.writtenAs)} is a row of the table.`, "Change it under Data.");
  if (busesOf(element).includes(other))
    throw new EditError(`${quote(element.writtenAs)} is at ${quote(other)} already.`);
  const places = ["at", "from", "to", "bypass"].flatMap((key): Path[] => {
    const value = draft.at([...element.path, key]);
    return Array.isArray(value) ? value.map((_, index) => [...element.path, key, index]) : [[...element.path, key]];
  });
  const own = places.filter((place) => textOf(draft.at(place)) === bus);
  // An end that is not written yet is drawn at a bus of its own.
  const missing =
    element.output === undefined || element.inputs.length === 0 ? "at" : bus === element.output ? "to" : "from";
  for (const place of own.length > 0 ? own : [[...element.path, missing]]) draft.set(place, other);
}

const otherInput = (line: OneLine, kind: Kind): Question[] =>
  kind === "transfer-switch"
    ? [
        busQuestion(line, "other", "Other input", {
          initial: freshBus(line, "emergency"),
          help: "A bus that the one-line has, or a new one for a generator.",
        }),
      ]
    : [];

const ends = (from: string, to: string, { other }: Answers): Record<string, unknown> => ({
  from: other ? [from, other] : from,
  to,
});

/** Puts a new element between an element and one of its buses. `isAbove` says on which side of the element that is. */
export const insertPrompt = (line: OneLine, terminal: Terminal, isAbove: boolean): Prompt =>
  elementPrompt(line, {
    title: `Insert ${isAbove ? "above" : "below"} ${terminal.element.writtenAs}`,
    kinds: inSeries,
    questions: (kind) => otherInput(line, kind),
    connect(draft, answers) {
      const joint = freshBus(line);
      moveEnd(draft, terminal, joint);
      return isAbove ? ends(terminal.bus, joint, answers) : ends(joint, terminal.bus, answers);
    },
  });

export const feederPrompt = (line: OneLine, bus: string): Prompt =>
  elementPrompt(line, {
    title: `Add a feeder from ${bus}`,
    kinds: inSeries,
    questions: (kind) => [
      busQuestion(line, "to", "To bus", { initial: freshBus(line), help: "A new bus, or one that the one-line has." }),
      ...otherInput(line, kind),
    ],
    connect(_, answers) {
      if (answers.to === bus) throw new EditError("A feeder leads to another bus.");
      return ends(bus, answers.to, answers);
    },
    select: ({ to }) => busPath(line.analysis, to),
  });

export function tiePrompt(line: OneLine, bus: string, given?: string): Prompt {
  const choices = [
    ["open", "Open"],
    ["closed", "Closed"],
  ] as const;
  return elementPrompt(line, {
    title: `Tie ${bus} to ${given ?? "another bus"}`,
    kinds: ["breaker", "switch"],
    questions: () => [
      ...(given === undefined ? [busQuestion(line, "to", "To bus")] : []),
      { key: "normally", label: "Normally", initial: "open", choices },
    ],
    connect(_, { to = given ?? "", normally }) {
      if (to === bus || !line.terminals.has(to)) throw new EditError(`There is no other bus named ${quote(to)}.`);
      return { from: bus, to, normally: normally === "open" ? normally : undefined };
    },
  });
}

/** For a load, a source or a generator. With no bus, it asks for one. */
export const endPrompt = (line: OneLine, title: string, kinds: readonly Kind[], bus?: string): Prompt =>
  elementPrompt(line, {
    title: bus === undefined ? title : `${title} at ${bus}`,
    kinds,
    questions: () => (bus === undefined ? [busQuestion(line, "at", "At bus", { initial: freshBus(line) })] : []),
    connect: (_, { at }) => ({ at: bus ?? at }),
  });

/** Asks for each of an element's buses afresh. */
export function reconnectPrompt(line: OneLine, element: Element): Prompt {
  const { inputs, output, kind, path } = element;
  const several = kind === "load" ? "Cord" : "Input";
  const labels = [
    ...inputs.map((_, at) =>
      kind === "ups" && at > 0
        ? "Bypass from"
        : inputs.length > 1 && kind !== "ups"
          ? `${several} ${at + 1}`
          : output === undefined
            ? "At bus"
            : "From bus",
    ),
    inputs.length > 0 ? "To bus" : "At bus",
  ];
  const buses = busesOf(element);
  return {
    title: `Reconnect ${element.writtenAs}`,
    action: "Reconnect",
    questions: () => buses.map((initial, at) => busQuestion(line, String(at), labels[at], { initial })),
    answer(answers) {
      const [draft, chosen] = [new Draft(line.names.data), buses.map((_, at) => answers[at])];
      if (new Set(chosen).size < chosen.length) throw new EditError("Each end needs a bus of its own.");
      const from = chosen.slice(0, kind === "ups" ? 1 : inputs.length);
      const set = (key: string, value: unknown, old: unknown): void => {
        if (String(value) !== String(old)) draft.set([...path, key], value);
      };
      if (from.length > 0)
        set(output === undefined ? "at" : "from", from.length > 1 ? from : from[0], inputs.slice(0, from.length));
      if (kind === "ups" && inputs.length > 1) set("bypass", chosen[1], inputs[1]);
      if (output !== undefined) set(inputs.length > 0 ? "to" : "at", chosen.at(-1), output);
      return draft.done();
    },
  };
}

/** One more cord for a load, or one more input for a transfer switch. */
export const inputPrompt = (line: OneLine, title: string, { path, inputs, kind }: Element): Prompt => ({
  title,
  action: "Add",
  questions: () => [busQuestion(line, "bus", "From bus")],
  answer({ bus }) {
    if (inputs.includes(bus)) throw new EditError(`It is fed from ${quote(bus)} already.`);
    return { edits: [{ kind: "set", path: [...path, kind === "load" ? "at" : "from"], value: [...inputs, bus] }] };
  },
});

/**
 * Where an element has a bus to itself and one neighbour, the neighbour takes its place, so the connection stays whole.
 * An open device is only taken out: to bridge it would join what it kept apart.
 */
export function deletion(line: OneLine, element: Element): Change {
  const draft = new Draft(line.names.data);
  const { inputs, output, isOpen, path, writtenAs } = element;
  const othersAt = (bus: string): Terminal[] =>
    (line.terminals.get(bus) ?? []).filter((own) => own.element.writtenAs !== writtenAs);
  const ways =
    output === undefined || inputs.length === 0 || isOpen
      ? []
      : [
          [output, inputs[0]],
          [inputs[0], output],
        ];
  const [gone, kept] =
    ways.find(([bus, other]) => {
      const [neighbour, more] = othersAt(bus);
      return (
        neighbour &&
        !more &&
        !neighbour.element.isInTable &&
        neighbour.element.kind !== "bus" &&
        !busesOf(neighbour.element).includes(other)
      );
    }) ?? [];
  if (gone !== undefined) moveEnd(draft, othersAt(gone)[0], kept);
  draft.remove(path);
  const next = kept ?? busesOf(element).find((bus) => othersAt(bus).length > 0);
  return draft.done(next === undefined ? undefined : busPath(line.analysis, next));
}
