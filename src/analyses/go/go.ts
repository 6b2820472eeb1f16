import type * as v from "valibot";
import { operatorNames } from "../../formats/go/operators.js";
import { count, quantity } from "../../schema/quantities.js";
import { described, listOf } from "../../schema/shapes.js";
import type { SystemFigures } from "../../system/figures/result.js";
import { IndependentSystem } from "../../system/methods/decision-diagram/independent-system.js";
import { solveIndependent } from "../../system/methods/decision-diagram/solve-independent.js";
import { LogicBuilder, withoutIdleUnits } from "../../system/model/builder.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import type { SolvedSystem } from "../systems/solve.js";
import { figureEntries, systemMeasures, warnOfOmissions } from "../systems/system-analysis.js";
import { systemDetails, systemSummary } from "../systems/views/system-views.js";
import type { GraphView, TableView } from "../views.js";
import { compileChart, type Operator, readChart } from "./chart.js";
import { atOrAfter, casesOf, constant } from "./signal.js";

const schema = analysisSchema("go", {
  infinity: count("The signal value that means never.", 1, 1000),
  operators: described(
    listOf(listOf(count("An item of the record.", 0))),
    "The operator records in flow order, each a list as in a GO1 file.",
  ),
  kinds: described(
    listOf(listOf(quantity("number", "An item of the record."), 2)),
    "The kind records, each a list as in a GO2 file.",
  ),
  signal: count("The final signal."),
  ...figureEntries,
});

export interface GoResult extends SystemFigures {
  /** The chance of each value of the signal; the last is never. `probability` is that last chance. */
  readonly distribution: readonly { readonly value: number; readonly probability: number }[];
}

export interface SolvedChart extends SolvedSystem {
  readonly result: GoResult;
  readonly system: IndependentSystem;
  readonly operators: readonly Operator[];
}

function run(input: v.InferOutput<typeof schema>, context: AnalysisContext): SolvedChart {
  const { infinity, compute, listSets } = input;
  const { control } = context;
  const operators = readChart(input, context);
  const builder = new LogicBuilder();
  const signal = compileChart(builder, operators, infinity).get(input.signal) ?? constant(infinity);
  const model = withoutIdleUnits(builder.build(atOrAfter(signal, infinity)));
  const { figures, system, time, points } = solveIndependent(model, { times: [], compute, listed: listSets }, control);
  warnOfOmissions(figures, compute, context);

  const arrivals = casesOf(builder.graph, signal).filter(([value]) => value < infinity);
  const chanceOf = (literal: number): number =>
    arrivals.length === 1 ? system.at(0).up : new IndependentSystem(builder.build(literal), 0, control).at(0).down;
  const distribution = [
    ...arrivals.map(([value, literal]) => ({ value, probability: chanceOf(literal) })),
    { value: infinity, probability: system.at(0).down },
  ];
  const method = {
    figures: ["distribution"],
    solver: "bdd",
    exact: true,
    assumptions: ["each operator is an independent draw", "no term is pruned"],
  };
  return {
    result: { ...figures, distribution, methods: [...figures.methods, method] },
    system,
    time,
    points,
    operators,
  };
}

function distributionTable({ distribution }: GoResult): TableView {
  return {
    kind: "table",
    title: "Distribution of the signal",
    columns: [{ label: "Value" }, { label: "Probability", format: "probability" }],
    rows: distribution.map(({ value, probability }, index) => [
      index === distribution.length - 1 ? `${value} (never)` : String(value),
      probability,
    ]),
  };
}

function chartView(operators: readonly Operator[]): GraphView {
  const makers = new Map(operators.flatMap(({ outputs }, node) => outputs.map((output) => [output, node] as const)));
  return {
    kind: "graph",
    title: "GO chart, with each operator named by its output",
    nodes: operators.map(({ type, outputs }, node) => ({
      label: outputs.join(", "),
      detail: type === 1 ? undefined : operatorNames.get(type),
      role: node === operators.length - 1 ? "terminal" : undefined,
    })),
    links: operators.flatMap(({ inputs }, to) =>
      inputs.map((input) => ({ from: makers.get(input) ?? 0, to, isOneWay: true })),
    ),
  };
}

export const go = defineAnalysis({
  description: "The distribution of a final signal of a GO chart (TM 5-698-1), with shared signals exact.",
  example: [
    "--infinity",
    "1",
    "--kinds",
    "[[1, 5, 1, 0, 1], [2, 1, 0.99, 0.01]]",
    "--operators",
    "[[5, 1, 10], [1, 2, 10, 20]]",
    "--signal",
    "20",
  ],
  schema,
  measures: systemMeasures,
  check: readChart,
  run,
  summary(solved) {
    const summary = systemSummary(solved, "Signal");
    const { down, up } = solved.system.at(0);
    return {
      ...summary,
      figures: [
        { label: "Arrives", value: up, complement: down, format: "nines" },
        { label: "Never arrives", value: down, format: "probability" },
      ],
      views: [distributionTable(solved.result), ...summary.views],
    };
  },
  details: (solved) => [distributionTable(solved.result), chartView(solved.operators), ...systemDetails(solved)],
});
