// The editor of block diagrams, networks and fault trees, which share their parts and differ in drawing and commands.
import { type ReactNode, useMemo, useState } from "react";
import type { PartCondition } from "../../../analyses/analysis-type.js";
import type { SystemFigures } from "../../../system/figures/result.js";
import { useWorkspace } from "../../state/workspace.js";
import { Button, Tabs } from "../../ui/controls.js";
import { Icon } from "../../ui/icon.js";
import { DiagramPage } from "../diagram-page.js";
import { idOf, type Item, type Scene } from "../scene.js";
import { useDiagram } from "../use-diagram.js";
import { useEngineAnswer } from "../use-engine-answer.js";
import { blockScene } from "./block-layout.js";
import { conditionFinder } from "./conditions.js";
import { Finder } from "./finder.js";
import { figuresOf, type Measure, measures } from "./importance.js";
import { Legend } from "./legend.js";
import { logicBehaviour } from "./logic-behaviour.js";
import { LogicInspector } from "./logic-inspector.js";
import { marked } from "./marks.js";
import { Names } from "./names.js";
import type { Part } from "./parts.js";
import type { Context } from "./shared-commands.js";
import { treeScene } from "./tree-layout.js";
import { useLogicView } from "./use-logic-view.js";
import { CutSetList, OutageList, WhatIf } from "./what-if.js";

const tabs = ["Edit", "Cut sets", "Outages", "What if"] as const;
const noScene: Scene = { items: [], wires: [] };

const emptyStates = {
  structure: {
    title: "Draw what must work",
    text: "Start with one unit, then add others in series (all must work) or in parallel (any will do). For a bridge or a mesh, start a network.",
  },
  formula: {
    title: "Start from what must not happen",
    text: "Name the top event, then break it down through OR and AND gates until you reach failures that you have figures for.",
  },
};

/** The names that take a part's units as failed. A counted name stands for all its copies. */
function failingNames({ units }: Part): string[] {
  if (!units) return [];
  const own =
    units.copies?.length === 1
      ? units.copies[0]
      : units.copy === undefined
        ? units.component
        : `${units.component}#${units.copy}`;
  return [units.mode === undefined ? own : `${own}.${units.mode}`];
}

export function LogicEditor({ name }: { readonly name: string }): ReactNode {
  const { data, results, problems, isStale, readFile } = useWorkspace();
  const diagram = useDiagram(name);
  const names = useMemo(() => new Names(data), [data]);
  const result = results[name] as SystemFigures | undefined;
  const [tab, setTab] = useState<(typeof tabs)[number]>("Edit");
  const [measure, setMeasure] = useState<Measure | undefined>(measures[0]);
  const [chosenSet, setChosenSet] = useState<readonly string[]>();
  const [tried, setTried] = useState<readonly string[]>([]);

  const failed = useMemo(() => tried.filter((unit) => names.resolve(unit, [])?.kind === "units"), [tried, names]);
  const sets = tab === "Cut sets" ? result?.cutSets?.top : tab === "Outages" ? result?.outageCauses : undefined;
  const chosen = sets?.find(({ events }) => events.join() === chosenSet?.join())?.events;
  const { answer, isAwaited } = useEngineAnswer<PartCondition[]>(
    name,
    chosen ?? (tab === "What if" && failed.length > 0 ? failed : undefined),
  );
  const conditionOf = useMemo(() => (Array.isArray(answer) ? conditionFinder(answer) : undefined), [answer]);
  const view = useLogicView(names, name, chosen && conditionOf);
  const { root, parts, trail } = view;
  const isTree = root.notation === "formula";
  const partOf = useMemo(() => new Map(parts.map((part) => [part.id, part])), [parts]);
  const drawn = useMemo(
    () => (parts.length === 0 ? noScene : (isTree ? treeScene : blockScene)(names, parts[0])),
    [names, parts, isTree],
  );
  const figureOf = useMemo(
    () => result && figuresOf(names, names.rootOf(name), result, measure),
    [names, name, result, measure],
  );

  const scene = useMemo((): Scene => {
    const marksOf = (part: Part): Partial<Item> | undefined =>
      conditionOf ? { condition: conditionOf(part) } : figureOf?.(part);
    return { items: marked(drawn.items, partOf, problems, marksOf), wires: drawn.wires };
  }, [drawn, partOf, problems, conditionOf, figureOf]);

  const toggleFailed = (part: Part): void => {
    const own = failingNames(part);
    setTried(
      own.some((unit) => failed.includes(unit)) ? failed.filter((unit) => !own.includes(unit)) : [...failed, ...own],
    );
    setTab("What if");
  };
  const context: Context = {
    ...view,
    names,
    analysis: name,
    readFile,
    toggleFailed,
    select: (id) => diagram.select(id, partOf.get(id)?.path),
    fold(part, isOpen) {
      setChosenSet(undefined);
      view.fold(part, isOpen);
    },
    visit(logic, select) {
      view.visit(logic);
      diagram.select(idOf(select ?? logic.path), select ?? logic.path);
    },
  };
  const behaviour = logicBehaviour(context, parts, partOf);
  const selected = scene.items.find(({ id }) => id === diagram.selectedId);
  const choose = (events: readonly string[] | undefined): void => {
    diagram.select(undefined);
    setChosenSet(events);
  };
  const tryFailing = ({ id }: Item): void => {
    const part = partOf.get(id);
    if (part?.units) toggleFailed(part);
  };

  return (
    <DiagramPage
      label={isTree ? "Fault tree" : "Block diagram"}
      diagram={diagram}
      scene={scene}
      behaviour={behaviour}
      page={idOf(root.path)}
      isTopDown={isTree}
      isStale={isStale}
      empty={emptyStates[root.notation]}
      onClick={tab === "What if" ? tryFailing : undefined}
      tools={
        parts.some((part) => part.logic && part.parent) && (
          <Finder context={context} parts={parts} onFound={() => diagram.canvas.current?.focus()} />
        )
      }
      trail={
        trail.length > 1 && (
          <nav className="diagram-trail" aria-label="Pages of the diagram">
            {trail.slice(0, -1).flatMap((logic, at) => [
              <Button key={at} variant="quiet" onClick={() => context.visit(logic)}>
                {logic.name}
              </Button>,
              <Icon key={`after ${at}`} name="right" />,
            ])}
            <b>{root.name}</b>
          </nav>
        )
      }
      footer={<Legend result={result} measure={measure} onMeasure={setMeasure} isLit={conditionOf !== undefined} />}
      inspector={
        <>
          <Tabs
            label="Inspector"
            tabs={tabs.filter((own) => own !== "Outages" || own === tab || result?.outageCauses)}
            selected={tab}
            onSelect={setTab}
          />
          <div className="inspector-body" role="tabpanel" aria-label={tab}>
            {tab === "Edit" ? (
              <LogicInspector
                context={context}
                diagram={diagram}
                parts={parts}
                item={selected}
                commands={behaviour.commands(selected)}
                result={result}
              />
            ) : tab === "Cut sets" ? (
              <CutSetList name={name} result={result} chosen={chosen} onChoose={choose} />
            ) : tab === "Outages" ? (
              <OutageList result={result} chosen={chosen} onChoose={choose} />
            ) : (
              <WhatIf
                name={name}
                failed={failed}
                condition={isAwaited ? "awaited" : conditionOf ? conditionOf(trail[0]) : "unknown"}
                onChange={setTried}
              />
            )}
          </div>
        </>
      }
    />
  );
}
