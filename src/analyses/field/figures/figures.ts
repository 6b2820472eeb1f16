// Everything that `bathtub fracas report` and the API's dashboard show. Times are in hours.
import { byName, present } from "../../../common/records.js";
import type { Method } from "../../../system/figures/result.js";
import { fleetOf } from "../fleet.js";
import {
  dayLength,
  type FieldAction,
  type FieldRecords,
  isoDateOf,
  type Label,
  type Stage,
  stages,
} from "../records.js";
import { type Criteria, isWhole, select } from "../selection.js";
import { type PartPerformance, type Performance, partsOf, performanceOf } from "./estimates.js";
import { type Fix, fixesOf } from "./fixes.js";
import { type Matrix, matrixOf, paretoOf, type Rank } from "./pareto.js";
import { type Trend, trendOf } from "./trend.js";

export interface FigureOptions extends Criteria {
  readonly confidence?: number;
  /** How many rows a ranking has before the rest are gathered. */
  readonly top?: number;
  /** More fields to rank by. */
  readonly by?: readonly Label[];
  /** What actions are overdue on. */
  readonly today: string;
}

export interface Overdue extends Pick<FieldAction, "id" | "problem" | "description" | "owner" | "due"> {
  readonly daysLate: number;
}

export interface Figures {
  readonly criteria: Criteria;
  readonly confidence: number;
  /** The last day of the record. */
  readonly asOf?: string;
  readonly units: number;
  /** Of a unit, or of the part if one was chosen. */
  readonly overall: Performance;
  readonly parts: readonly PartPerformance[];
  readonly pareto: Readonly<Record<string, readonly Rank[]>>;
  readonly matrices: readonly Matrix[];
  readonly trend: Trend;
  /** The whole database's, whatever the criteria. */
  readonly loop: readonly { readonly stage: Stage; readonly reports: number; readonly problems: number }[];
  readonly overdue: readonly Overdue[];
  readonly fixes: readonly Fix[];
  readonly hasEstimatedHours: boolean;
  readonly methods: readonly Method[];
  readonly warnings: readonly string[];
}

function overdueOf({ actions }: FieldRecords, today: string): Overdue[] {
  return actions
    .filter(({ due, implemented, cancelled }) => !implemented && !cancelled && due < today)
    .map(({ id, problem, description, owner, due }) => {
      const daysLate = Math.round((Date.parse(today) - Date.parse(due.slice(0, 10))) / dayLength);
      return { id, problem, description, owner, due, daysLate };
    })
    .sort((a, b) => b.daysLate - a.daysLate);
}

const steadyUse = "steady use of each unit between readings";
const methodsOf = (isEstimated: boolean): Method[] => [
  {
    figures: ["mtbf"],
    solver: "the chi-square distribution",
    exact: !isEstimated,
    assumptions: ["a constant failure rate", ...(isEstimated ? [steadyUse] : [])],
  },
  {
    figures: ["mttr"],
    solver: "maximum likelihood, with Land's bounds on the mean",
    exact: true,
    assumptions: ["lognormal repair times; with fewer than three, their plain mean"],
  },
  { figures: ["trend"], solver: "Laplace's test on the fleet's hours", exact: false, assumptions: [steadyUse] },
  {
    figures: ["fixes"],
    solver: "the conditional binomial test of two rates",
    exact: false,
    assumptions: [steadyUse, "a constant rate before and after", "the fix reached every unit on its date"],
  },
];

export function figuresOf(records: FieldRecords, options: FigureOptions): Figures {
  const { confidence = 0.9, top = 10, by = [], today, ...criteria } = options;
  const fleet = fleetOf(records);
  const selection = select(fleet, criteria);
  const { failures, hours, part } = selection;
  const tail = (1 - confidence) / 2;
  const comparable = isWhole(criteria)
    ? fleet.parts
    : new Map([...fleet.parts].map(([key, { id, model, quantity }]) => [key, { id, model, quantity }]));
  const atStage = (all: readonly { readonly stage: Stage }[], stage: Stage): number =>
    all.filter((one) => one.stage === stage).length;
  return present({
    criteria: present(criteria),
    confidence,
    asOf: fleet.now > dayLength ? isoDateOf(Math.min(fleet.now, selection.to) - 999).slice(0, 10) : undefined,
    units: selection.spans.size,
    overall: performanceOf(failures, hours * (part?.quantity ?? 1), tail, isWhole(criteria) ? part : undefined),
    parts: partsOf({ ...selection, fleet: { ...fleet, parts: comparable } }, top, tail),
    pareto: byName(
      (["part", "cause", "place", ...by] as const).map((label) => [label, paretoOf(failures, label, top)]),
    ),
    matrices: (["place", "assembly"] as const).flatMap((label) => matrixOf(failures, label, top)),
    trend: trendOf(selection, tail),
    loop: stages.map((stage) => ({
      stage,
      reports: atStage(records.reports, stage),
      problems: atStage(records.problems, stage),
    })),
    overdue: overdueOf(records, today),
    fixes: fixesOf(selection, 1 - confidence),
    hasEstimatedHours: selection.isEstimated,
    methods: methodsOf(selection.isEstimated),
    warnings: [...selection.flaws, ...selection.warnings],
  });
}
