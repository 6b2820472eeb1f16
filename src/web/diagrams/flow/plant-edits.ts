// The changes to a flow network's nodes, links and units.
import type { FlowNode } from "../../../analyses/views.js";
import type { Path } from "../../../common/errors.js";
import { isRecord } from "../../../common/records.js";
import { quote } from "../../../common/suggest.js";
import { EditError } from "../../edits/data.js";
import { resultKeyEdits } from "../../edits/rename.js";
import type { Answers, Prompt, Question } from "../commands.js";
import { type Change, Draft } from "../draft.js";
import { defineUnit, unitQuestions } from "../logic/unit-prompt.js";
import { freshName, listOf, typed } from "../scene.js";
import { linkPath, nodePath, nodeWords, type Plant } from "./plant.js";

const nodeNames = ({ nodes }: Plant): string[] => nodes.map(({ name }) => name);

export function changed({ names }: Plant, act: (draft: Draft) => Path | void): Change {
  const draft = new Draft(names.data);
  return draft.done(act(draft) ?? undefined);
}

function assertNew(plant: Plant, name: string): void {
  if (nodeNames(plant).includes(name))
    throw new EditError(`There is a node named ${quote(name)} already.`, "Choose another name.");
}

export function assertEnds({ nodes }: Plant, from: string, to: string): void {
  const kindOf = (name: string): string | undefined => nodes.find((node) => node.name === name)?.kind;
  if (from === to) throw new EditError("A link leads to another node.");
  if (kindOf(from) === "sink") throw new EditError(`${quote(from)} is a sink, so nothing flows out of it.`);
  if (kindOf(to) === "source") throw new EditError(`${quote(to)} is a source, so nothing flows into it.`);
}

/** The questions of a block diagram's unit, and a new one's capacity. */
export function unitPrompt(
  plant: Plant,
  title: string,
  place: (draft: Draft, unit: unknown) => Path,
  like?: string,
): Prompt {
  const capacity = {
    key: "capacity",
    label: "Capacity",
    isOptional: true,
    help: "Per unit of time. With none it has no limit.",
  };
  return {
    title,
    action: "Add",
    questions(answers) {
      const own = unitQuestions(plant.names, plant.path, answers, like);
      return own.length > 1 && answers.way !== "like" ? [...own, capacity] : own;
    },
    answer: (answers) =>
      changed(plant, (draft) => {
        const unit = defineUnit(draft, plant.names, plant.path, answers, like);
        if (answers.capacity) draft.set(["components", answers.unit, "capacity"], typed(answers.capacity));
        return place(draft, unit);
      }),
  };
}

/** Puts a unit after what is at `path`: in its list if that is of this kind, and otherwise in a new group with it. */
export function addBeside(
  draft: Draft,
  path: Path,
  key: "series" | "parallel" | "standby",
  unit: unknown,
  hasCopies = false,
): Path {
  const [old, index] = [draft.at(path), path.at(-1)];
  if (old === undefined) return (draft.set(path, unit), path);
  if (typeof index === "number" && path.at(-2) === key) return draft.insert(path.slice(0, -1), index + 1, unit);
  if (isRecord(old) && Array.isArray(old[key])) return draft.append([...path, key], unit);
  // Copies would take the new group's meaning: two pumps side by side must not end up in series.
  const outer = typeof index === "number" && path.at(-2) === "series" ? "series" : "parallel";
  const isAlone = typeof index !== "number" || outer === "series";
  if (hasCopies && !isAlone) return addBeside(draft, path.slice(0, -2), key, unit);
  draft.set(path, { [key]: [hasCopies && outer !== key ? { [outer]: [old] } : old, unit] });
  return [...path, key, 1];
}

/** A group that is left empty goes too. One that is left with a single entry stays, since its copies depend on it. */
export function removeUnit(draft: Draft, path: Path): void {
  if (path.at(-2) === "blocks")
    throw new EditError(`It is all of the block ${quote(String(path.at(-1)))}.`, "Take the block out of its link.");
  if (typeof path.at(-1) === "number" && listOf(draft.at(path.slice(0, -1))).length === 1)
    removeUnit(draft, path.slice(0, -2));
  else draft.remove(path);
}

const volume: Question = { key: "volume", label: "Volume", help: "In the unit of the flows, times the unit of time." };
const nodeKeys = ({ kind, volume: held }: Answers): unknown => ({
  kind,
  ...(kind === "buffer" && { volume: typed(held) }),
});

/** Asks for whichever end is not given. A node that is new may be of any kind that suits that end. */
export function linkPrompt(plant: Plant, given: { readonly from?: string; readonly to?: string }): Prompt {
  const key = given.from === undefined ? "from" : given.to === undefined ? "to" : undefined;
  const kinds: FlowNode["kind"][] = key === "from" ? ["source", "junction", "buffer"] : ["junction", "buffer", "sink"];
  const [suggestions, initial] = [nodeNames(plant), freshName(key === "from" ? "feed" : "node", nodeNames(plant))];
  return {
    title: ["Add a link", given.from !== undefined && `from ${given.from}`, given.to !== undefined && `to ${given.to}`]
      .filter(Boolean)
      .join(" "),
    action: "Add",
    questions(answers) {
      if (key === undefined) return [];
      const node = {
        key,
        label: key === "from" ? "From node" : "To node",
        initial,
        suggestions,
        help: "A new node, or one that the network has.",
      };
      if (suggestions.includes(answers[key] ?? initial)) return [node];
      const choices = kinds.map((kind) => [kind, nodeWords[kind]] as const);
      return [
        node,
        { key: "kind", label: "Kind", initial: kinds[0], choices },
        ...(answers.kind === "buffer" ? [volume] : []),
      ];
    },
    answer: (answers) =>
      changed(plant, (draft) => {
        const { from = answers.from, to = answers.to } = given;
        assertEnds(plant, from, to);
        if (key && answers.kind && answers.kind !== "junction")
          draft.set(nodePath(plant, answers[key]), nodeKeys(answers));
        return draft.append([...plant.path, "links"], { from, to });
      }),
  };
}

/** The link then fills the tank, and a new one leads on from it. */
export const tankPrompt = (plant: Plant, link: number): Prompt => ({
  title: "Add a tank at the end of the link",
  action: "Add",
  questions: () => [{ key: "name", label: "Name", initial: freshName("tank", nodeNames(plant)) }, volume],
  answer: (answers) =>
    changed(plant, (draft) => {
      const { name } = answers;
      assertNew(plant, name);
      draft.set(nodePath(plant, name), nodeKeys({ ...answers, kind: "buffer" }));
      draft.set([...linkPath(plant, link), "to"], name);
      draft.insert([...plant.path, "links"], link + 1, { from: name, to: plant.links[link].to });
      return nodePath(plant, name);
    }),
});

export const firstLinkPrompt = (plant: Plant): Prompt => ({
  title: "Add the first link",
  action: "Add",
  questions: () => [
    { key: "from", label: "Source", initial: "feed" },
    { key: "to", label: "Sink", initial: "product" },
    { key: "demand", label: "Demand", help: "Per unit of time." },
  ],
  answer: ({ from, to, demand }) =>
    changed(plant, (draft) => {
      assertEnds(plant, from, to);
      draft.set([...plant.path, "demand"], typed(demand));
      draft.set([...plant.path, "nodes"], { [from]: { kind: "source" }, [to]: { kind: "sink" } });
      return draft.append([...plant.path, "links"], { from, to });
    }),
});

export const renameNode = (plant: Plant, old: string, name: string): Change =>
  changed(plant, (draft) => {
    if (name === old) return undefined;
    assertNew(plant, name);
    for (const edit of resultKeyEdits(draft.data, { holders: ["buffers"], analysis: String(plant.path[1]) }, old, name))
      draft.apply(edit);
    plant.links.forEach((link, index) => {
      for (const end of ["from", "to"] as const)
        if (link[end] === old) draft.set([...linkPath(plant, index), end], name);
    });
    if (draft.at(nodePath(plant, old)) !== undefined) draft.apply({ kind: "rename", path: nodePath(plant, old), name });
    return nodePath(plant, name);
  });

/** A node between a link and a bare pipe gives way to that link. Any other takes its links with it. */
export const deleteNode = (plant: Plant, node: string): Change =>
  changed(plant, (draft) => {
    const { links } = plant;
    const [into, out] = (["to", "from"] as const).map((end) =>
      [...links.keys()].filter((link) => links[link][end] === node),
    );
    const isBare = (link: number): boolean => Object.keys(draft.at(linkPath(plant, link)) ?? {}).length === 2;
    const isThrough = into.length === 1 && out.length === 1 && links[into[0]].from !== links[out[0]].to;
    const bare = isThrough ? [out[0], into[0]].find(isBare) : undefined;
    if (bare !== undefined && bare === out[0]) draft.set([...linkPath(plant, into[0]), "to"], links[bare].to);
    else if (bare !== undefined) draft.set([...linkPath(plant, out[0]), "from"], links[bare].from);
    const gone = bare === undefined ? [...new Set([...into, ...out])] : [bare];
    for (const link of gone.sort((a, b) => b - a)) draft.remove(linkPath(plant, link));
    draft.remove(nodePath(plant, node));
  });
