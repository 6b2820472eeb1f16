// What is drawn in the canvas besides its items.
import { memo, type ReactNode } from "react";
import { Icon } from "../../ui/icon.js";
import type { Command } from "../commands.js";
import { type Box, centreOf, type Item, type Point, type Scene, type Side, type Wire } from "../scene.js";
import type { Drag } from "./use-drag.js";

/** Wires that look alike are one path, since a large tree has thousands. */
export const Wires = memo(
  ({ scene, selectedId }: { readonly scene: Scene; readonly selectedId?: string }): ReactNode => {
    const isDown = new Set(
      scene.items.filter(({ condition }) => condition === "down" || condition === "failed").map(({ id }) => id),
    );
    const lookOf = ({ owner = "", isDark }: Wire): string =>
      isDark ? "dark" : isDown.has(owner) ? "down" : owner === selectedId ? "selected" : "plain";
    const lines = (look: string): string =>
      scene.wires
        .filter((wire) => !wire.hasArrow && lookOf(wire) === look)
        .map(({ line }) => line)
        .join("");
    const looks = ["plain", "selected", "down", "dark"];
    return (
      <svg className="wires" aria-hidden>
        {looks.map((look) => (
          <g key={look} className={look}>
            <marker
              id={`arrow-${look}`}
              viewBox="0 0 10 10"
              refX="10"
              refY="5"
              markerWidth="9"
              markerHeight="9"
              markerUnits="userSpaceOnUse"
              orient="auto"
            >
              <path d="M0 1L10 5L0 9Z" />
            </marker>
            <path d={lines(look)} />
            {scene.wires.map(
              (wire, index) =>
                wire.hasArrow &&
                lookOf(wire) === look && <path key={index} d={wire.line} markerEnd={`url(#arrow-${look})`} />,
            )}
          </g>
        ))}
      </svg>
    );
  },
);

function edgeOf(box: Box, side: Side, gap: number): Point {
  const { x, y } = centreOf(box);
  const [across, down] = [box.width / 2 + gap, box.height / 2 + gap];
  return {
    left: { x: x - across, y },
    right: { x: x + across, y },
    above: { x, y: y - down },
    below: { x, y: y + down },
  }[side];
}

interface GripsProps {
  readonly item: Item;
  readonly commands: readonly Command[];
  readonly onCommand: (command: Command) => void;
}

/** Plus signs around the selected item. They repeat the toolbar, so the keyboard passes over them. */
export function Grips({ item, commands, onCommand }: GripsProps): ReactNode {
  return commands.map((command) => {
    const { x, y } = edgeOf(item, command.side ?? "right", 6);
    return (
      <span
        key={command.label}
        className="grip nopan"
        style={{ left: x, top: y }}
        title={`${command.label} (${command.key})`}
        aria-hidden
        onClick={() => onCommand(command)}
      >
        <Icon name="add" />
      </span>
    );
  });
}

export function DragHint({ drag: { item, at, target, drop } }: { readonly drag: Drag }): ReactNode {
  const start = centreOf(item);
  return (
    <>
      {item.canConnect && (
        <svg className="wires rubber" aria-hidden>
          <path d={`M${start.x} ${start.y}L${at.x} ${at.y}`} />
        </svg>
      )}
      {target && drop && (
        <div
          className={`drop-mark ${drop.side ?? "whole"}`}
          style={{ left: target.x, top: target.y, width: target.width, height: target.height }}
        />
      )}
      <div className="drag-label" style={{ left: at.x, top: at.y }}>
        <b>{item.title || item.kind}</b> {drop?.words}
      </div>
    </>
  );
}
