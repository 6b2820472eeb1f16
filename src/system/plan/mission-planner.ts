// The planner for a model whose top is its phase gate.
import type { Control } from "../../common/control.js";
import { attempt } from "../../common/errors.js";
import { byName } from "../../common/records.js";
import { supports } from "../features/support.js";
import { assumptionsOf } from "../figures/assumptions.js";
import { importanceFrom } from "../figures/causes.js";
import { type MissionFigures, missionFiguresOf, type SolvedPhases } from "../figures/mission-figures.js";
import type { SolverSettings } from "../figures/request.js";
import type { Method } from "../figures/result.js";
import { phaseDiagramSupport, phasesByDiagram } from "../methods/decision-diagram/phases.js";
import { phasesByChain } from "../methods/markov/phases.js";
import { sharesOfMissionFailures } from "../methods/simulation/weak-points.js";
import { withPerfectUnit } from "../model/copy.js";
import type { SystemModel } from "../model/model.js";
import { analyticOrSimulated, type Planned } from "./planner.js";
import { simplified } from "./simplify.js";

/** The size of all the missions with one unit perfect that may be solved, and the events that may be simulated instead. */
const [affordableSize, affordableEvents] = [30_000, 200_000];

/** Shares of the chance that the mission fails. */
function withImportance<Figures extends MissionFigures>(
  figures: Figures,
  model: SystemModel,
  shares: readonly number[] | undefined,
  method: Omit<Method, "figures">,
): Figures {
  if (!shares) return figures;
  const entries = shares.map((share, unit) => {
    const { criticality, rrw } = importanceFrom(share, 1, 1);
    return [model.units[unit].name, { criticality, rrw }] as const;
  });
  return {
    ...figures,
    importance: byName(entries),
    methods: [...figures.methods, { figures: ["importance"], ...method }],
  };
}

export function solveMission(
  model: SystemModel,
  year: number | undefined,
  settings: SolverSettings,
  control: Control,
): Promise<Planned<MissionFigures>> {
  const wantsImportance = control.figures?.has("importance") ?? true;
  const solve = (own: SystemModel): SolvedPhases =>
    settings.solver !== "markov" && supports(phaseDiagramSupport, own)
      ? phasesByDiagram(own, control)
      : phasesByChain(own, settings.maxStates, control);
  const withSimulatedImportance = <Figures extends MissionFigures>(figures: Figures): Figures => {
    const shares = wantsImportance ? sharesOfMissionFailures(model, settings.seed, affordableEvents) : undefined;
    const assumptions = ["a unit's share is that of the simulated failures which it is part of"];
    return withImportance(figures, model, shares, { solver: "simulation", exact: false, assumptions });
  };

  const analytic = (): Planned<MissionFigures> => {
    const simple = simplified(model);
    const solved = solve(simple);
    const figures = missionFiguresOf(solved, assumptionsOf(simple));
    if (!wantsImportance || figures.unreliability === 0) return { figures, warnings: [] };
    const shareOf = (unit: number): number =>
      1 - (solve(simplified(withPerfectUnit(simple, unit))).outcomes.at(-1)?.atEnd.down ?? 0) / figures.unreliability;
    const shares =
      model.units.length * solved.size <= affordableSize
        ? attempt(() => [...model.units.keys()].map(shareOf))
        : undefined;
    if (!Array.isArray(shares)) return { figures: withSimulatedImportance(figures), warnings: [] };
    const assumptions = ["a unit's criticality is the share that would go if it were perfect"];
    return {
      figures: withImportance(figures, model, shares, { solver: solved.solver, exact: true, assumptions }),
      warnings: [],
    };
  };
  return analyticOrSimulated(model, settings, analytic, async () => {
    const { simulatePhases } = await import("../methods/simulation/simulate-phases.js");
    const simulation = await simulatePhases(model, settings, year, control);
    return { figures: withSimulatedImportance(simulation.figures), simulation, warnings: simulation.warnings };
  });
}
