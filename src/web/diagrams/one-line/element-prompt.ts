// Asks for a new element and how it fails, and writes it.
import type { Kind } from "../../../analyses/one-line/schema.js";
import type { Path } from "../../../common/errors.js";
import { present } from "../../../common/records.js";
import { quote } from "../../../common/suggest.js";
import { EditError } from "../../edits/data.js";
import { rivalsOf } from "../../edits/rename.js";
import type { Answers, Prompt, Question } from "../commands.js";
import { Draft } from "../draft.js";
import { assertFree } from "../logic/unit-prompt.js";
import { freshName, typed } from "../scene.js";
import { elementPath, kindWords, type OneLine, unitsNamed } from "./elements.js";

const stems: Readonly<Record<Kind, string>> = {
  source: "utility",
  generator: "G",
  bus: "bus",
  line: "L",
  transformer: "T",
  breaker: "CB",
  fuse: "F",
  switch: "SW",
  "transfer-switch": "ATS",
  ups: "UPS",
  load: "load",
};

/** The keys that a kind is asked for when it is added. The rest are in the inspector. */
const ownQuestions: Readonly<Partial<Record<Kind, readonly Question[]>>> = {
  ups: [{ key: "rideThrough", label: "Ride-through", placeholder: "such as 10 min" }],
  generator: [{ key: "startTime", label: "Start time", placeholder: "such as 15 s", isOptional: true }],
  load: [{ key: "power", label: "Power", isOptional: true, help: "In the unit of the ratings." }],
};

export const failureQuestions = (isOptional: boolean): Question[] => [
  {
    key: "rate",
    label: "Failure rate",
    placeholder: "such as 0.02 /y",
    isOptional,
    help: isOptional ? "With none it never fails." : undefined,
  },
  { key: "mttr", label: "MTTR", placeholder: "such as 8 h", isOptional },
];

/** An element has its failure data in the component of its name. */
export function defineComponent(draft: Draft, { names }: OneLine, name: string, { rate, mttr }: Answers): void {
  if (!rate && mttr) throw new EditError("A repair time needs a failure rate.", "Give both, or neither.");
  if (!rate) return;
  assertFree(names, ["components"], name);
  draft.set(["components", name], { rate: typed(rate), ...(mttr && { mttr: typed(mttr) }) });
}

export const busQuestion = (
  { terminals }: OneLine,
  key: string,
  label: string,
  more: Partial<Question> = {},
): Question => ({
  key,
  label,
  suggestions: [...terminals.keys()].slice(0, 2000),
  ...more,
});

export const freshBus = ({ terminals }: OneLine, stem = "bus"): string => freshName(stem, terminals.keys());

export interface Addition {
  readonly title: string;
  readonly kinds: readonly Kind[];
  readonly questions?: (kind: Kind) => readonly Question[];
  /** Makes room for it, and gives its buses. */
  readonly connect: (draft: Draft, answers: Answers, kind: Kind) => Readonly<Record<string, unknown>>;
  readonly select?: (answers: Answers) => Path;
}

export function elementPrompt(line: OneLine, { title, kinds, questions, connect, select }: Addition): Prompt {
  const { names, analysis } = line;
  const taken = new Set(line.elements.map(({ writtenAs }) => writtenAs));
  const kindIn = (answers: Answers): Kind => kinds.find((kind) => kind === answers.kind) ?? kinds[0];
  return {
    title,
    action: "Add",
    questions(answers) {
      const kind = kindIn(answers);
      const initial = freshName(stems[kind], [...taken, ...rivalsOf(names.data, ["components", ""])]);
      const isComponent = unitsNamed(names, answers.name ?? initial) !== undefined;
      const choices = kinds.map((own) => [own, kindWords[own]] as const);
      return [
        ...(kinds.length > 1 ? [{ key: "kind", label: "Kind", initial: kinds[0], choices }] : []),
        {
          key: "name",
          label: "Name",
          initial,
          suggestions: names
            .keysAt(["components"])
            .filter((own) => !taken.has(own))
            .slice(0, 2000),
          help: isComponent ? "It fails as the component of this name does." : undefined,
        },
        ...(questions?.(kind) ?? []),
        ...(ownQuestions[kind] ?? []),
        ...(isComponent || kind === "load" ? [] : failureQuestions(true)),
      ];
    },
    answer(answers) {
      const [kind, { name }, draft] = [kindIn(answers), answers, new Draft(names.data)];
      if (taken.has(name))
        throw new EditError(`There is an element named ${quote(name)} already.`, "Choose another name.");
      const own = (ownQuestions[kind] ?? []).map(({ key }) => [key, answers[key] ? typed(answers[key]) : undefined]);
      const keys = { kind, ...connect(draft, answers, kind), ...Object.fromEntries(own) };
      draft.set(elementPath(analysis, name), present(keys));
      defineComponent(draft, line, name, answers);
      return draft.done(select?.(answers) ?? elementPath(analysis, name));
    },
  };
}
