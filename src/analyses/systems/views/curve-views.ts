import { pointsBetween } from "../../../math/quadrature.js";
import { sizeOf } from "../../../solvers/bdd/node-table.js";
import type { IndependentSystem } from "../../../system/methods/decision-diagram/independent-system.js";
import type { PlotView, Series } from "../../views.js";
import type { SolvedSystem } from "../solve.js";

const samples = 160;
/** Past this, sampling a curve would take far longer than the analysis did. */
const mostNodes = 1_000_000;

/** Where the curves end: the last time asked for, or else where they have shown their shape. */
function horizonOf(result: SolvedSystem["result"], system: IndependentSystem): number {
  if (result.at) return Math.max(...result.at.map(({ time }) => time));
  if (system.staysDown) return result.mttf !== undefined && result.mttf < Infinity ? 3 * result.mttf : 0;
  if (system.curves.some((curve) => curve.isNumerical || curve.isPeriodic)) return 0;
  return (
    6 *
    system.model.units.reduce(
      (longest, { behaviour }) => Math.max(longest, behaviour.kind === "timed" ? (behaviour.repair?.mean ?? 0) : 0),
      0,
    )
  );
}

export function sampled(
  label: string,
  horizon: number,
  valueAt: (t: number) => number | undefined,
  steps: readonly number[] = [],
): Series {
  // Denser near 0, where repairs settle and early failures show.
  const times = Array.from({ length: samples + 1 }, (_, i) => horizon * (i / samples) ** 2);
  const points = pointsBetween(0, horizon, [...times, ...steps.flatMap((t) => [t, t + 1e-9 * horizon])]).flatMap(
    (t) => {
      const value = valueAt(t);
      return value !== undefined && Number.isFinite(value) ? [[t, value] as const] : [];
    },
  );
  return { label, mark: "line", points };
}

const time = { label: "Time", format: "time" } as const;

function lifeCurves(system: IndependentSystem, horizon: number): PlotView[] {
  // A reliability that hardly leaves 1 would be a flat line.
  const [label, side] =
    system.at(horizon).down < 0.05 ? (["Unreliability", "down"] as const) : (["Reliability", "up"] as const);
  const hazardAt = (t: number): number | undefined => {
    const { up } = system.at(t);
    const density = system.density(t);
    return density !== undefined && up > 1e-200 && t >= horizon / 500 ? density / up : undefined;
  };
  return [
    {
      kind: "plot",
      title: label,
      x: time,
      y: { label, format: "probability" },
      series: [sampled(label, horizon, (t) => system.at(t)[side])],
    },
    {
      kind: "plot",
      title: "Hazard",
      x: time,
      y: { label: "Hazard", format: "rate" },
      series: [sampled("Hazard", horizon, hazardAt)],
    },
  ];
}

export function curveViews(solved: SolvedSystem): PlotView[] {
  const { system, result } = solved;
  if (!system) return [];
  const horizon = horizonOf(result, system);
  const nodes = system.compiled.modules.reduce((sum, module) => sum + sizeOf(module), 0);
  if (!system.dependsOnTime || horizon === 0 || nodes > mostNodes) return [];
  if (system.staysDown) return lifeCurves(system, horizon);
  const tests = new Set([...new Set(system.curves)].flatMap((curve) => (curve.isPeriodic ? curve.breakpoints() : [])));
  if (tests.size > 2000) return [];
  const level = result.steadyState?.unavailability;
  const steady: Series[] =
    level === undefined
      ? []
      : [
          {
            label: "Steady state",
            mark: "dashed",
            points: [
              [0, level],
              [horizon, level],
            ],
          },
        ];
  return [
    {
      kind: "plot",
      title: "Unavailability from new",
      x: time,
      y: { label: "Unavailability", format: "probability" },
      series: [sampled("At the time", horizon, (t) => system.at(t).down, [...tests]), ...steady],
    },
  ];
}
