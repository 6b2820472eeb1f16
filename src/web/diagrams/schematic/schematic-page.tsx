// What the editors of one-lines and flow networks share: the report's symbols, and trying failures beside editing.
import { type ReactNode, useState } from "react";
import { drawingStyle } from "../../../report/html/drawing-style.js";
import { Tabs } from "../../ui/controls.js";
import type { Behaviour, Command } from "../commands.js";
import { DiagramPage } from "../diagram-page.js";
import { FailedChips } from "../failed-chips.js";
import { FindField } from "../find-field.js";
import { Heading, NameField } from "../inspector.js";
import type { Item, Scene } from "../scene.js";
import type { Diagram } from "../use-diagram.js";

const tabs = ["Edit", "What if"] as const;

/** The failures that the user is trying. They are no part of the study. */
export interface Trial {
  readonly tab: (typeof tabs)[number];
  readonly setTab: (tab: Trial["tab"]) => void;
  readonly tried: readonly string[];
  readonly setTried: (failed: readonly string[]) => void;
  readonly toggle: (name: string) => void;
}

export function useTrial(): Trial {
  const [tab, setTab] = useState<Trial["tab"]>("Edit");
  const [tried, setTried] = useState<readonly string[]>([]);
  const toggle = (name: string): void => {
    setTried(tried.includes(name) ? tried.filter((other) => other !== name) : [...tried, name]);
    setTab("What if");
  };
  return { tab, setTab, tried, setTried, toggle };
}

export const failing = (trial: Pick<Trial, "toggle">, name: string): Command => ({
  label: "Fail it, or mend it",
  key: "X",
  run: () => trial.toggle(name),
});

interface Props {
  readonly label: string;
  readonly diagram: Diagram;
  readonly scene: Scene;
  readonly behaviour: Behaviour;
  readonly trial: Trial;
  readonly failed: readonly string[];
  readonly isTopDown?: boolean;
  readonly empty: { readonly title: string; readonly text: string };
  readonly footer: ReactNode;
  /** Shown while nothing is selected. */
  readonly guide: ReactNode;
  readonly fields: (item: Item) => ReactNode;
  /** What the failures do, or why that is not known. */
  readonly outcome: ReactNode;
  readonly isAwaited: boolean;
}

export function SchematicPage({ trial, failed, guide, fields, outcome, isAwaited, ...page }: Props): ReactNode {
  const { diagram, scene, behaviour } = page;
  const [isSearched, setSearched] = useState(false);
  const selected = scene.items.find(({ id }) => id === diagram.selectedId);
  const find = (name: string): void => {
    const item = scene.items.findLast(({ title }) => title === name);
    diagram.select(item?.id, item?.path);
    diagram.canvas.current?.focus();
  };
  const names = isSearched ? [...new Set(scene.items.map(({ title }) => title))] : [];
  const editing = selected ? (
    <>
      <Heading item={selected} />
      <NameField
        key={selected.id}
        diagram={diagram}
        commands={behaviour.commands(selected)}
        name={selected.title.replace(/#\d+$/, "")}
      />
      {fields(selected)}
    </>
  ) : (
    guide
  );
  const trying =
    failed.length === 0 ? (
      <p className="soft">Click something in the diagram to fail it, and see what follows. The study is not changed.</p>
    ) : (
      <>
        <FailedChips failed={failed} onChange={trial.setTried} />
        {isAwaited ? (
          <p className="soft">Following the failures…</p>
        ) : (
          outcome || (
            <p className="note">The failures can be followed once the analysis has its inputs and no mistakes.</p>
          )
        )}
      </>
    );
  const fail = (item: Item): void =>
    void behaviour
      .commands(item)
      .find(({ key }) => key === "X")
      ?.run();
  return (
    <>
      <style>{drawingStyle}</style>
      <DiagramPage
        {...page}
        isStale={isAwaited}
        onClick={trial.tab === "What if" ? fail : undefined}
        tools={<FindField names={names} onFocus={() => setSearched(true)} onFind={find} />}
        inspector={
          <>
            <Tabs label="Inspector" tabs={tabs} selected={trial.tab} onSelect={trial.setTab} />
            <div className="inspector-body" role="tabpanel" aria-label={trial.tab}>
              {trial.tab === "Edit" ? editing : trying}
            </div>
          </>
        }
      />
    </>
  );
}
