import "./items.css";
import "./item-marks.css";
import "./symbols.css";
import type { Node, NodeProps } from "@xyflow/react";
import { memo, type ReactNode } from "react";
import { treeSymbols } from "../../../report/svg/tree-symbols.js";
import { Icon } from "../../ui/icon.js";
import type { Condition, GateSymbol, Item } from "../scene.js";

export type ItemNode = Node<{ readonly item: Item; readonly isSelected: boolean }>;

const symbols: Readonly<Record<GateSymbol, string>> = {
  ...treeSymbols,
  pass: "M0 0V36",
  priorityAnd: `${treeSymbols.and}M-17 28H17`,
  priorityOr: treeSymbols.or,
  spare: "M-20 4H20V34H-20ZM-20 25H20M-7 25V34M7 25V34",
  sequence: "M-20 4H20V34H-20ZM-12 28H12l-4-3m4 3l-4 3",
  delay: "M-6 4H6a15 15 0 0 1 0 30H-6a15 15 0 0 1 0-30Z",
};

export const conditionWords: Readonly<Record<Condition, string>> = {
  failed: "failed",
  down: "down",
  unsure: "may be down",
  degraded: "holds",
};

export const levelWords = ["least", "low", "medium", "high"] as const;

export function describeItem(item: Item): string {
  const { kind, title, note, mark, figure, fold, level, condition, flag, problem, warning, looks } = item;
  const importance = level !== undefined && `${levelWords[level]} importance`;
  const name = [title, `${title} gate`].includes(kind) ? kind : `${kind} ${title}`.trim();
  return [
    name,
    note,
    mark,
    figure,
    importance,
    fold === "closed" && "collapsed",
    flag ?? (condition && conditionWords[condition]),
    looks?.includes("dark") && "no supply",
    problem ?? warning,
  ]
    .filter(Boolean)
    .join(", ");
}

/** As many bars as the band is high, so that colour is not the only sign. */
export function Bars({ level }: { readonly level: number }): ReactNode {
  return (
    <svg className="bars" viewBox="0 0 11 10" aria-hidden>
      {[0, 1, 2].map((bar) => (
        <rect key={bar} x={4 * bar} y={6 - 3 * bar} width={3} height={4 + 3 * bar} opacity={bar < level ? 1 : 0.2} />
      ))}
    </svg>
  );
}

function ItemView({ data: { item, isSelected } }: NodeProps<ItemNode>): ReactNode {
  const { shape, title, note, mark, figure, symbol, fold, level, condition, problem, warning, draw, looks = [] } = item;
  const flag = item.flag ?? (condition && conditionWords[condition]);
  const isHeld = item.canConnect || (item.canDrag && (shape !== "frame" || isSelected));
  const classes = ["item", `item-${shape}`, ...looks.map((look) => `is-${look}`), isHeld && "nopan"];
  const folder = fold && (
    <span className="item-fold" data-fold>
      <Icon name={fold === "open" ? "dash" : "add"} />
    </span>
  );
  return (
    <div
      className={classes.filter(Boolean).join(" ")}
      role="button"
      aria-label={describeItem(item)}
      aria-pressed={isSelected}
      title={[title, note, problem ?? warning].filter(Boolean).join("\n") || undefined}
      data-item={item.id}
      data-level={level}
      data-condition={condition}
    >
      <div className="item-box">
        {shape === "frame" && folder}
        {draw && (
          // The report's templates escape everything that came from a user.
          <svg
            className="drawing"
            viewBox={`${item.x} ${item.y} ${item.width} ${item.height}`}
            aria-hidden
            dangerouslySetInnerHTML={{ __html: draw().source }}
          />
        )}
        {title && !draw && <b>{title}</b>}
        {note && !draw && <span className="item-note">{note}</span>}
        {!symbol && (figure || level !== undefined) && (
          <span className="item-figure">
            {level !== undefined && <Bars level={level} />}
            {figure}
          </span>
        )}
      </div>
      {symbol && (
        <>
          <svg className="item-symbol" viewBox="-28 -6 56 44" aria-hidden>
            <path d="M0-6V4" />
            <path d={symbols[symbol]} />
            <text y={symbol === "spare" || symbol === "sequence" ? 19 : 23}>{mark}</text>
          </svg>
          <span className="item-figure">
            {level !== undefined && <Bars level={level} />}
            {figure}
          </span>
        </>
      )}
      {mark && !symbol && <span className="item-mark">{mark}</span>}
      {shape !== "frame" && folder}
      {(problem || flag || warning) && (
        <span className={`item-flag ${problem ? "is-mistaken" : flag ? "" : "is-doubtful"}`}>
          {(!problem && flag) || "!"}
        </span>
      )}
    </div>
  );
}

export const nodeTypes = { item: memo(ItemView) };
