import type { ReactNode } from "react";
import type { SystemFigures } from "../../../system/figures/result.js";
import { Bars } from "../canvas/item-node.js";
import { type Measure, measures, measureText } from "./importance.js";

interface Props {
  readonly result: SystemFigures | undefined;
  readonly measure: Measure | undefined;
  readonly onMeasure: (measure: Measure | undefined) => void;
  /** Failures are shown in place of importance. */
  readonly isLit: boolean;
}

export function Legend({ result, measure, onMeasure, isLit }: Props): ReactNode {
  if (isLit)
    return (
      <>
        <span className="badge bad">down</span> follows from the failures
        <span className="badge good">holds</span> works despite them
        <span className="badge warn">may be down</span> depends on order, time or chance
      </>
    );
  if (!result) return "Units are coloured by their importance once there is a result.";
  const known = Object.values(result.importance ?? {}).filter(({ isModule }) => !isModule);
  if (known.length === 0) {
    const reason = result.omitted?.find(({ figure }) => figure === "importance" || figure === "probability")?.reason;
    return (
      <span className="clipped" title={reason}>
        No importance to colour by. {reason ?? (result.probability === undefined && "It needs times, or repair.")}
      </span>
    );
  }
  const offered = measures.filter((own) => own === measure || known.some((unit) => unit[own.key] !== undefined));
  return (
    <>
      <select
        aria-label="Colour by"
        title={measure?.meaning}
        value={measure?.key ?? ""}
        onChange={({ target }) => onMeasure(measures.find(({ key }) => key === target.value))}
      >
        {offered.map(({ key, words }) => (
          <option key={key} value={key}>
            {words}
          </option>
        ))}
        <option value="">No colour</option>
      </select>
      {measure &&
        [0, 1, 2, 3].map((level) => (
          <span
            key={level}
            className="legend-band"
            data-level={level}
            title="A closed block or gate takes the band of the highest unit in it."
          >
            <Bars level={level} />
            {level === 0 ? "<" : "≥"} {measureText(measure, measure.steps[Math.max(0, level - 1)])}
          </span>
        ))}
      {result.probability !== undefined && <span>Q: chance of being down</span>}
    </>
  );
}
