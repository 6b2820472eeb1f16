import "./outline.css";
import { memo, type ReactNode } from "react";
import { type Standing, standingOf } from "../results/standing.js";
import { dialog } from "../state/panels.js";
import { sectionOf } from "../state/parsed.js";
import { type Selection, selection } from "../state/selection.js";
import { engine, parsed, select, serves } from "../state/session.js";
import { useStore } from "../state/store.js";
import { IconButton } from "../ui/controls.js";
import { Icon } from "../ui/icon.js";
import { Menu } from "../ui/menu.js";
import { duplicateAnalysis, removeAnalysis, requirementsOf, rulingOn, titleOf } from "./study-actions.js";

interface AnalysisProps {
  readonly name: string;
  readonly title: string;
  readonly standing: Standing;
  readonly isSelected: boolean;
}

const AnalysisRow = memo(function AnalysisRow({ name, title, standing, isSelected }: AnalysisProps) {
  const items = [
    { label: "Rename…", onSelect: () => dialog.set({ kind: "rename", name }) },
    { label: "Duplicate", onSelect: () => duplicateAnalysis(name) },
    { label: "Run again", onSelect: () => engine.runAgain(name) },
    { label: "Remove", onSelect: () => removeAnalysis(name) },
  ];
  return (
    <li className={`outline-row ${standing}`}>
      <button
        type="button"
        aria-current={isSelected && "page"}
        title={title === name ? name : `${title} (${name})`}
        onClick={() => select({ kind: "analysis", name })}
      >
        <span className="clipped">{title}</span>
        {standing === "mistaken" && <Icon name="error" label="has a mistake" />}
        {(standing === "cancelled" || standing === "stopped") && <Icon name="warning" label={standing} />}
      </button>
      <Menu icon="more" label={`Actions for ${name}`} items={items} />
    </li>
  );
});

function PageRow({
  kind,
  label,
  count,
}: {
  readonly kind: Selection["kind"];
  readonly label: string;
  readonly count?: number;
}): ReactNode {
  const isSelected = useStore(selection).kind === kind;
  const { problems } = useStore(engine.findings);
  return (
    <li className="outline-row">
      <button type="button" aria-current={isSelected && "page"} onClick={() => select({ kind })}>
        <span className="clipped">{label}</span>
        {problems.some(({ severity, path }) => severity === "error" && path?.[0] === kind) && (
          <Icon name="error" label="has a mistake" />
        )}
        {count !== undefined && count > 0 && (
          <span className="note" aria-hidden>
            {count.toLocaleString("en-US")}
          </span>
        )}
      </button>
    </li>
  );
}

/** A long reference may break after its dots, while a limit stays in one piece. */
function breakable(text: string): ReactNode {
  const [left, ...rest] = text.split(/(?=[<>]|==)/);
  return (
    <>
      {left.split(/(?<=\.)(?=\p{L})/u).flatMap((part, at) => [part, <wbr key={at} />])}
      <span className="requirement-limit">{rest.join("")}</span>
    </>
  );
}

const marks = { Met: "check", Missed: "close", "In doubt": "warning", "Not checked": "dash" } as const;

export function Outline(): ReactNode {
  const [{ data }, findings, selected] = [useStore(parsed), useStore(engine.findings), useStore(selection)];
  const analyses = Object.keys(sectionOf(data, "analyses"));
  const requirements = requirementsOf(data).map((text) => ({ text, ...rulingOn(findings, text) }));
  const missed = requirements.filter(({ word }) => word === "Missed").length;
  const doubted = requirements.filter(({ word }) => word === "In doubt").length;
  const countOf = (section: string): number => Object.keys(sectionOf(data, section)).length;
  return (
    <nav className="outline" aria-label="Outline">
      <ul>
        <PageRow kind="overview" label="Overview" />
        <PageRow kind="components" label="Components" count={countOf("components")} />
        <PageRow kind="parameters" label="Parameters" count={countOf("parameters")} />
        {serves === "folder" && <PageRow kind="fracas" label="Failure reports" />}
      </ul>
      <div className="outline-head">
        <h2>Analyses</h2>
        <IconButton icon="add" label="Add an analysis" onClick={() => dialog.set({ kind: "add" })} />
      </div>
      <ul aria-label="Analyses">
        {analyses.map((name) => (
          <AnalysisRow
            key={name}
            name={name}
            title={titleOf(data, name)}
            standing={standingOf(findings, data, name)}
            isSelected={selected.kind === "analysis" && selected.name === name}
          />
        ))}
      </ul>
      {analyses.length === 0 && <p className="note">Each one is a question about the system.</p>}
      <div className="outline-head">
        <h2>Requirements</h2>
        {missed > 0 && <span className="badge bad">{missed} missed</span>}
        {missed === 0 && doubted > 0 && <span className="badge warn">{doubted} in doubt</span>}
        <IconButton icon="add" label="Add a requirement" onClick={() => dialog.set({ kind: "requirement" })} />
      </div>
      <ul aria-label="Requirements">
        {requirements.map(({ text, word, value, isStale }, index) => (
          <li key={index} className={`outline-row requirement ${isStale ? "stale" : ""}`}>
            <button type="button" title={text} onClick={() => dialog.set({ kind: "requirement", index })}>
              <Icon name={marks[word]} />
              <span>
                <span className="requirement-text">{breakable(text)}</span>
                <span className="note">{value === undefined ? word : `${word}: ${value}`}</span>
              </span>
            </button>
          </li>
        ))}
      </ul>
      {requirements.length === 0 && (
        <p className="note">Set a target for any figure, and see it checked at every edit.</p>
      )}
    </nav>
  );
}
