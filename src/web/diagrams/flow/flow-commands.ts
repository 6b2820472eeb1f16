import type { FlowNode } from "../../../analyses/views.js";
import type { FlowUnit, Subject } from "../../../report/svg/flow/figures.js";
import { renameEdits } from "../../edits/rename.js";
import { actions } from "../../state/workspace.js";
import { type Behaviour, type Command, type Prompt, renaming } from "../commands.js";
import type { Change } from "../draft.js";
import type { Units } from "../logic/names.js";
import type { Item } from "../scene.js";
import { failing, type Trial } from "../schematic/schematic-page.js";
import { withTables } from "../with-tables.js";
import { linkPath, type Plant } from "./plant.js";
import {
  addBeside,
  assertEnds,
  changed,
  deleteNode,
  firstLinkPrompt,
  linkPrompt,
  removeUnit,
  renameNode,
  tankPrompt,
  unitPrompt,
} from "./plant-edits.js";

/** The component behind the name that is written for a unit, and all the copies that the name stands for. */
export function unitsAt({ names }: Plant, path: FlowUnit["path"]): Units | undefined {
  const target = names.resolve(names.at(path), path);
  return target?.kind === "units" ? target.units : undefined;
}

export const leadLink = (plant: Plant, link: number, end: "from" | "to", node: string): Change =>
  changed(plant, (draft) => {
    const { from, to } = plant.links[link];
    assertEnds(plant, end === "from" ? node : from, end === "to" ? node : to);
    draft.set([...linkPath(plant, link), end], node);
    return linkPath(plant, link);
  });

export function flowBehaviour(
  plant: Plant,
  subjects: ReadonlyMap<string, Subject>,
  trial: Pick<Trial, "toggle" | "tried">,
): Behaviour {
  const subjectOf = (item: Item | undefined): Subject | undefined => subjects.get(item?.id ?? "");
  const nodeOf = (item: Item | undefined): string | undefined => {
    const subject = subjectOf(item);
    return subject && "node" in subject ? subject.node.name : undefined;
  };
  const tank = (link: number): Command => ({
    label: "Add a tank",
    key: "T",
    button: "Tank",
    run: () => tankPrompt(plant, link),
  });

  const nodeCommands = ({ name, kind }: FlowNode): Command[] => {
    const commands: (Command | false)[] = [
      kind !== "sink" && {
        label: "Add a link from here",
        key: "L",
        button: "Link out",
        run: () => linkPrompt(plant, { from: name }),
      },
      kind !== "source" && {
        label: "Add a link to here",
        key: "Shift+L",
        button: "Link in",
        run: () => linkPrompt(plant, { to: name }),
      },
      renaming("node", name, (next) => renameNode(plant, name, next)),
      { label: "Delete", key: "Delete", button: "Delete", run: () => deleteNode(plant, name) },
    ];
    return commands.filter((command) => command !== false);
  };

  const linkCommands = (link: number): Command[] => {
    const via = [...linkPath(plant, link), "via"];
    const hasCopies = unitsAt(plant, via) !== undefined && unitsAt(plant, via)?.copies?.length !== 1;
    const add = (): Prompt =>
      unitPrompt(plant, "Add a unit to the link", (draft, unit) => addBeside(draft, via, "series", unit, hasCopies));
    return [
      { label: "Add a unit", key: "U", button: "Unit", run: add },
      tank(link),
      {
        label: "Delete",
        key: "Delete",
        button: "Delete",
        run: () => changed(plant, (draft) => draft.remove(linkPath(plant, link))),
      },
    ];
  };

  const unitCommands = (link: number, { name, path, count }: FlowUnit): Command[] => {
    const units = unitsAt(plant, path);
    const hasCopies = units !== undefined && units.copies?.length !== 1;
    const adding = (
      key: "series" | "parallel" | "standby",
      label: string,
      letter: string,
      button: string,
    ): Command => ({
      label,
      key: letter,
      button,
      side: key === "series" ? "right" : key === "parallel" ? "below" : undefined,
      run: () =>
        unitPrompt(
          plant,
          label,
          (draft, unit) => addBeside(draft, path, key, unit, hasCopies),
          key === "series" ? undefined : units?.component,
        ),
    });
    // A stack loses one more of its copies at each click.
    const next = count ? units?.copies?.find((copy) => !trial.tried.includes(copy)) : undefined;
    const rename = ({ component }: Units): Command =>
      renaming("component", component, (own) =>
        withTables(actions.readFile, (files) => renameEdits(plant.names.data, ["components", component], own, files)),
      );
    return [
      adding("series", "Add in series", "S", "Series"),
      adding("parallel", "Add in parallel", "P", "Parallel"),
      adding("standby", "Add on standby", "B", "Standby"),
      tank(link),
      ...(units ? [rename(units), failing(trial, next ?? (count ? `${name}#${count}` : name))] : []),
      {
        label: hasCopies ? "Delete it and its copies" : "Delete",
        key: "Delete",
        button: "Delete",
        run: () => changed(plant, (draft) => (removeUnit(draft, path), linkPath(plant, link))),
      },
    ];
  };

  return {
    commands(item) {
      const subject = subjectOf(item);
      if (!subject)
        return plant.nodes.length > 0
          ? []
          : [{ label: "Add the first link", key: "L", run: () => firstLinkPrompt(plant) }];
      if ("node" in subject) return nodeCommands(subject.node);
      return subject.unit ? unitCommands(subject.link, subject.unit) : linkCommands(subject.link);
    },
    connect(start, end) {
      const [from, to] = [nodeOf(start), nodeOf(end)];
      if (from === undefined) return undefined;
      const prompt = linkPrompt(plant, { from, to });
      return to === undefined ? prompt : (prompt.answer({}) as Change);
    },
    drop(dragged, target) {
      const [subject, node] = [subjectOf(dragged), nodeOf(target)];
      if (!subject || "node" in subject || node === undefined) return undefined;
      const { from, to } = plant.links[subject.link];
      return node === from || node === to
        ? undefined
        : { words: `lead to ${node}`, run: () => leadLink(plant, subject.link, "to", node) };
    },
  };
}
