import { plot } from "../planning/curves.js";
import {
  type Answer,
  approximately,
  defineQuestion,
  type Explained,
  exactly,
  figure,
  namesOf,
  type Tools,
} from "../planning/define.js";
import type { Words } from "../planning/words.js";
import { linkOwnLogic } from "../systems/compile/link-names.js";
import type { Cell, PlotView, TableView } from "../views.js";
import { hazardOf } from "./hazards.js";
import { type Allocated, type Goal, Hierarchy, type Level, ratioOf, type Target, targetOf } from "./hierarchy.js";
import { type Input, type MethodName, schema } from "./schema.js";
import { allocateThrough } from "./through-diagram.js";

export interface Allocation extends Explained {
  /** After `fieldRatio`, if there is one. */
  readonly goal: Target;
  /** By how much the design MTBF must pass the field MTBF. */
  readonly margin?: number;
  readonly items?: Readonly<Record<string, Allocated>>;
  /** What the system comes to if the lowest items just meet their goals, and if they are as predicted. */
  readonly recombined?: Target;
  readonly predicted?: Target;
  readonly predictedRatio?: number;
  readonly cost?: number;
}

function goalOf(input: Input, { keys }: Tools<Input>): Goal {
  const { reliability, availability, time, fieldRatio = 1 } = input;
  keys.exactlyOne("reliability", "rate", "mtbf", "availability");
  if (availability !== undefined) {
    keys.refuse(["time", "fieldRatio"], "with an availability goal");
    return { hazard: hazardOf(availability), kind: "availability" };
  }
  const hazard =
    reliability === undefined ? (input.rate ?? 1 / (input.mtbf ?? 1)) * (time ?? 1) : hazardOf(reliability);
  return {
    hazard: fieldRatio * hazard,
    kind: reliability === undefined && time === undefined ? "rate" : "reliability",
    time,
  };
}

type Row = readonly [path: readonly string[], item: Allocated];

const rowsOf = (items: Level["items"] = {}, above: readonly string[] = []): Row[] =>
  Object.entries(items).flatMap(([name, item]) => [
    [[...above, name], item] as const,
    ...rowsOf(item.items, [...above, name]),
  ]);

function chanceCell({ reliability, unreliability, availability, unavailability }: Target): Cell {
  const value = reliability ?? availability;
  return value === undefined ? undefined : { value, complement: unreliability ?? unavailability, format: "nines" };
}

function goalsTable(rows: readonly Row[], { kind }: Goal): TableView {
  return {
    kind: "table",
    title: "The goal of each unit",
    columns: [
      { label: "Item" },
      { label: "Units" },
      { label: kind === "availability" ? "Availability" : "Reliability", format: "nines" },
      { label: "MTBF", format: "time" },
      { label: "Share", format: "share", hasBars: true },
      { label: "Predicted / goal", format: "number" },
      { label: "Or copies", format: "count" },
      { label: "Cost", format: "number" },
    ],
    rows: rows.map(([path, item]) => [
      `${path.join(" / ")}${item.isFixed ? " (fixed)" : ""}`,
      item.count === undefined ? undefined : item.need ? `${item.need} of ${item.count}` : String(item.count),
      chanceCell(item),
      item.mtbf,
      item.share,
      item.predictedRatio,
      item.copiesNeeded,
      item.cost,
    ]),
    note: rows.some(([, item]) => item.predictedRatio !== undefined)
      ? "Predicted / goal compares chances of failing: above 1 the unit must improve, or else have so many copies."
      : undefined,
  };
}

function goalsPlot(items: Level["items"], { kind }: Goal): PlotView {
  const burden = (item: Allocated): number => item.unreliability ?? item.unavailability ?? item.failureRate ?? 0;
  const shown = Object.entries(items)
    .sort(([, a], [, b]) => burden(b) - burden(a))
    .slice(0, 8);
  const ticks = shown.map(([name], i) => ({
    value: i,
    label: name.length > 50 / shown.length + 3 ? `${name.slice(0, 50 / shown.length + 2)}…` : name,
  }));
  const predicted = shown.flatMap(([, item], i) =>
    item.predictedRatio === undefined ? [] : [[i, item.predictedRatio * burden(item)] as const],
  );
  return plot(
    "What each unit is allowed",
    { label: "Item", format: "count", ticks },
    kind === "rate"
      ? { label: "Failure rate", format: "rate" }
      : { label: kind === "availability" ? "Unavailability" : "Unreliability", format: "probability" },
    [
      { label: "Goal", mark: "bars", points: shown.map(([, item], i) => [i - 0.35, burden(item), i + 0.35]) },
      predicted.length > 0 && { label: "Predicted", mark: "dots", points: predicted },
    ],
    Object.keys(items).length > shown.length ? `The ${shown.length} with the largest allowance.` : undefined,
  );
}

function describe({ reliability, availability, mtbf = 0 }: Target, say: Words): string {
  if (availability !== undefined) return `an availability of ${say.nines(availability)}`;
  return reliability === undefined ? `an MTBF of ${say.time(mtbf)}` : `a reliability of ${say.nines(reliability)}`;
}

const remarks: Partial<Record<MethodName, string>> = {
  "karmiol-sum": "Karmiol's sum shares the unreliability, which gives a little more than the goal",
  "karmiol-product": "Karmiol's product weights by the inverse of the ratings, so high ratings get the stricter goals",
  agree: "under AGREE a failure of an item fails its parent with the chance importance",
};

export const allocation = defineQuestion({
  description: "The reliability, MTBF or availability goal that each unit gets from the system's.",
  example: [
    "--reliability",
    "0.95",
    "--time",
    "5 h",
    "--method",
    "arinc",
    "--items",
    "{ radar: { rate: 0.002 }, radio: { rate: 0.003 }, pump: { rate: 0.04, count: 2, need: 1 } }",
  ],
  schema,
  times: ["mtbf"],
  rates: ["failureRate", "firstOrderRate"],
  link: (parsed, path, scope) => linkOwnLogic(parsed, path, scope, "structure", "blocks"),
  answer(input, tools): Answer<Allocation> {
    const { keys, say } = tools;
    const { structure, fieldRatio, method } = input;
    const goal = goalOf(input, tools);
    if (fieldRatio === undefined) keys.exactlyOne("items", "structure");
    else keys.atMostOne("items", "structure");
    const hierarchy = new Hierarchy(goal, say);
    const level =
      structure === undefined
        ? input.items && hierarchy.allocate(input.items, method, keys)
        : allocateThrough(structure, input, goal, tools);
    if (level && !(level.recombined <= goal.hazard * (1 + 1e-8)))
      keys.reject(
        undefined,
        "The goals that were found do not recombine to the system's.",
        "The goal or the weights may be beyond the range of numbers.",
      );
    const whole = (hazard: number | undefined): Target | undefined =>
      hazard === undefined ? undefined : targetOf(hazard, goal, goal.time ?? 1);
    const figures = {
      goal: targetOf(goal.hazard, goal, goal.time ?? 1),
      margin: fieldRatio && 1 / fieldRatio - 1,
      items: level?.items,
      recombined: whole(level?.recombined),
      predicted: whole(level?.predicted),
      predictedRatio: level?.predicted === undefined ? undefined : ratioOf(level.predicted, goal.hazard, goal),
      cost: level?.cost,
    };
    const rows = rowsOf(level?.items);
    const used = structure === undefined ? [...hierarchy.used] : [method];
    const methods = [
      exactly(
        namesOf(figures),
        level ? `the ${used.join(" and ")} method${used.length > 1 ? "s" : ""}` : "the field ratio",
        [
          "units fail independently",
          goal.kind === "availability"
            ? "each unit has its own repair crew"
            : "nothing is repaired during the mission, and a rate is the constant one that gives the same reliability",
          ...used.map((name) => remarks[name]),
        ],
      ),
      ...(rows.some(([, item]) => item.firstOrderRate !== undefined)
        ? [approximately(["items.firstOrderRate"], "AGREE's customary formula", ["failures are rare"])]
        : []),
    ];
    const { recombined, predictedRatio } = figures;
    return {
      result: { ...figures, methods },
      sentence() {
        const design =
          fieldRatio === undefined ? "" : `To meet the goal in the field, design for ${describe(figures.goal, say)}. `;
        if (!recombined) return design.trim();
        const standing =
          predictedRatio === undefined
            ? ""
            : predictedRatio <= 1
              ? " The prediction already meets the goal."
              : ` As predicted, the system fails ${say.number(predictedRatio)} times as much as the goal allows.`;
        return `${design}The units' goals recombine to ${describe(recombined, say)}.${standing}`;
      },
      figures: () => [
        figure("Reliability goal", figures.goal.reliability, "nines", { complement: figures.goal.unreliability }),
        figure("Availability goal", figures.goal.availability, "nines", { complement: figures.goal.unavailability }),
        figure(keys.has("reliability") ? "Equivalent MTBF" : "MTBF goal", figures.goal.mtbf, "time"),
        figure("Design margin", figures.margin, "share"),
        figure("Cost", figures.cost, "number"),
      ],
      tables: () => [level && goalsTable(rows, goal)],
      plots: () => [level && goalsPlot(level.items, goal)],
    };
  },
});
