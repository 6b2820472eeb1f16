// From a worksheet, a prediction or both to the result of a FMECA.
import * as v from "valibot";
import { present } from "../../common/records.js";
import type { Table, TableReading } from "../../formats/tables/table.js";
import { duration, quantity } from "../../schema/quantities.js";
import { choice, described, keyed, namedMap } from "../../schema/shapes.js";
import { tableSource } from "../../schema/table-source.js";
import type { Method } from "../../system/figures/result.js";
import { type AnalysisContext, analysisSchema } from "../analysis-type.js";
import { loadTable } from "../load-table.js";
import type { PredictionResult } from "../prediction/result.js";
import { isApproximate } from "../systems/views/method-views.js";
import { type FailureMode, modeHeaders, type ModeKey, needsAnother, sumOf } from "./columns.js";
import { type Finding, isSameTime, sharedPhases, takeRates, workOutModes } from "./criticality.js";
import { modeLibraryHeaders, PredictedRates, readModeLibrary, starterRows } from "./from-prediction.js";
import {
  type Coverage,
  coverageOf,
  type CriticalItem,
  criticalItems,
  type EquivalenceGroup,
  equivalenceGroups,
  findFronts,
  gapsIn,
  type ItemCriticality,
  itemCriticality,
  rankModes,
  severityName,
  type Totals,
  totalsBy,
} from "./rankings.js";
import { readWorksheet } from "./read-worksheet.js";
import { resultOf } from "./result-of.js";

const product = (description: string): ReturnType<typeof quantity> =>
  quantity("number", description, { min: 1, max: 100 });

export const fmecaSchema = analysisSchema("fmeca", {
  worksheet: v.optional(tableSource("The worksheet. Without one, a worksheet is started from the prediction.")),
  prediction: v.optional(
    resultOf<PredictionResult>("prediction", "The prediction that items with no rate take theirs from."),
  ),
  modeLibrary: v.optional(tableSource("For a new worksheet: your own modes and ratios by type of part.")),
  time: v.optional(duration("The operating time, for criticality numbers. By default, the prediction's.")),
  phases: v.optional(
    described(namedMap(duration("How long it lasts.")), "The time of each phase that the worksheet names."),
  ),
  severityScale: v.optional(
    described(choice(["rating", "class"]), "Whether a severity of 1 is the least rating or the worst class."),
  ),
  levels: v.optional(
    described(
      choice(["item", "worksheet", "probability"]),
      "What levels A to E measure: the share of the item's failures, of the worksheet's, or the chance itself.",
    ),
    "item",
  ),
  severe: v.optional(
    quantity("number", "The least rating that counts as severe, as classes I and II do.", { min: 1, max: 10 }),
    9,
  ),
  rpnLimit: v.optional(quantity("number", "The least RPN that makes an item critical.", { min: 1, max: 1000 })),
  risk: v.optional(
    described(
      keyed({ medium: product("The least that is medium."), high: product("The least that is high.") }),
      "Bounds on severity times occurrence, which give each mode a level of risk.",
    ),
  ),
});
export type FmecaInput = v.InferOutput<typeof fmecaSchema>;

export interface FmecaResult {
  readonly time?: number;
  /** Of all the modes. A mode that is listed in several phases counts by its share of the time. */
  readonly failureRate?: number;
  readonly criticality?: number;
  readonly maxRpn?: number;
  readonly totalRpn?: number;
  /** After the actions. A mode that was not rated again keeps its RPN. */
  readonly revisedMaxRpn?: number;
  readonly revisedTotalRpn?: number;
  readonly mttr?: number;
  readonly coverage?: Coverage;
  readonly rankedBy?: "criticality" | "rpn";
  readonly bySeverity?: Totals;
  readonly byPhase?: Totals;
  readonly byEffect?: Totals;
  readonly modes: readonly FailureMode[];
  readonly items: readonly ItemCriticality[];
  readonly criticalItems: readonly CriticalItem[];
  readonly groups: readonly EquivalenceGroup[];
  readonly findingCount: number;
  readonly findings: readonly Finding[];
  readonly data: TableReading;
  readonly methods: readonly Method[];
}

export interface SolvedFmeca {
  readonly result: FmecaResult;
  readonly input: FmecaInput;
  readonly table: Table<ModeKey>;
}

export function checkFmeca({ worksheet, prediction, modeLibrary, risk }: FmecaInput, context: AnalysisContext): void {
  if (!worksheet && !prediction) context.reject([], "A FMECA needs a worksheet, or a prediction to start one from.");
  if (worksheet && modeLibrary)
    context.reject(["modeLibrary"], "A mode library is for starting a worksheet, and there is one already.");
  if (risk && risk.medium > risk.high) context.reject(["risk"], "medium must not be above high.");
}

/** The rate of each mode as a mean over the mission. Undefined where phases are named but have no times. */
export function meanRates(
  modes: readonly FailureMode[],
  time: number | undefined,
): ((mode: FailureMode) => number) | undefined {
  const isPhased = new Set(modes.flatMap(({ phase }) => phase ?? [])).size > 1;
  if (time === undefined || time === 0) return isPhased ? undefined : ({ modeRate = 0 }) => modeRate;
  return (mode) => ((mode.modeRate ?? 0) * (mode.time ?? time)) / time;
}

const checkNames: Readonly<Record<Finding["check"], string>> = {
  "mode-ratios": "items whose mode ratios need a look",
  "no-modes": "rows of the parts list with no failure modes",
  "no-action": "critical modes with no action",
  "no-rate": "modes with no rate",
  "no-severity": "modes with no severity",
  rpn: "wrong RPNs",
  "counted-twice": "items that overlap others",
  "rates-differ": "items with more than one rate",
  "mean-rate": "items whose predicted rate may not suit their time",
  times: "items whose times need a look",
};

function warnOf(findings: readonly Finding[], { scope, path }: AnalysisContext): void {
  for (const [check, name] of Object.entries(checkNames)) {
    const [first, ...others] = findings.filter((finding) => finding.check === check);
    const more = others.length > 0 ? ` The findings list ${(others.length + 1).toLocaleString("en-US")} ${name}.` : "";
    if (first)
      scope.warn(
        [...path, "worksheet"],
        `${first.item}${first.row === undefined ? "" : `, row ${first.row}`}: ${first.message}${more}`,
      );
  }
}

function rpnFigures(modes: readonly FailureMode[]): Partial<FmecaResult> {
  const figures = (values: readonly (number | undefined)[]): [number, number] => [
    values.reduce((most: number, value = 0) => Math.max(most, value), 0),
    sumOf(values, (value) => value),
  ];
  const [maxRpn, totalRpn] = figures(modes.map(({ rpn }) => rpn));
  const [revisedMaxRpn, revisedTotalRpn] = figures(modes.map(({ rpn, revisedRpn }) => revisedRpn ?? rpn));
  return {
    ...(maxRpn > 0 && { maxRpn, totalRpn }),
    ...(modes.some(({ revisedRpn }) => revisedRpn !== undefined) && { revisedMaxRpn, revisedTotalRpn }),
  };
}

/** `isQuiet` is for an analysis that reads a worksheet for its own ends: it hears only of doubtful figures. */
export async function analyseWorksheet(
  input: FmecaInput,
  context: AnalysisContext,
  isQuiet = false,
): Promise<SolvedFmeca> {
  checkFmeca(input, context);
  const { prediction, phases, risk } = input;
  const { unit } = context.scope;
  const library =
    input.modeLibrary &&
    (
      await loadTable(input.modeLibrary, modeLibraryHeaders, context, ["modeLibrary"], (table) =>
        readModeLibrary(table, unit),
      )
    ).value;
  const source = input.worksheet ?? { rows: prediction ? starterRows(prediction, library) : [] };
  const time = input.time ?? (phases ? sumOf([...phases.values()], (length) => length) : prediction?.time);
  if (phases && time !== undefined && sumOf([...phases.values()], (length) => length) > time * (1 + 1e-9))
    context.scope.warn(
      [...context.path, "time"],
      "The phases add up to more than this, so the failure rate, which is a mean over it, comes out too high.",
    );
  const rates = prediction && new PredictedRates(prediction, !input.worksheet);
  const { value, reading } = await loadTable(source, modeHeaders, context, ["worksheet"], (table) => {
    const sheet = readWorksheet(table, unit, input.severityScale);
    table.throwIfAny();
    const isWholeMission = time !== undefined && isSameTime(time, prediction?.time ?? 0);
    const rules = {
      time,
      phases: phases ?? (rates && isWholeMission ? sharedPhases(sheet, rates) : undefined),
      levels: input.levels,
    };
    const doubts = rates ? takeRates(sheet, rates, rules, table) : [];
    return { table, modes: sheet.modes, own: [...workOutModes(sheet, rules, table), ...doubts] };
  });
  const { table, modes } = value;
  const uncovered = (rates?.left ?? []).map(
    (name): Finding => ({
      check: "no-modes",
      item: name,
      message: "It is in the prediction, but has no failure modes.",
    }),
  );
  const overlaps = [...(rates?.overlaps ?? [])].map(
    ([{ item, row }, earlier]): Finding => ({
      check: "counted-twice",
      item,
      row,
      message: `Some of it is also in "${earlier.item}", so the totals count that twice.`,
    }),
  );
  const findings = [...value.own, ...uncovered, ...overlaps, ...gapsIn(modes, input)];
  warnOf(isQuiet ? value.own : findings, context);
  const rankedBy = rankModes(modes);
  findFronts(modes);
  for (const mode of risk ? modes : []) {
    const size = (mode.severity ?? 0) * (mode.occurrence ?? 0);
    if (risk && size > 0) mode.risk = size >= risk.high ? "high" : size >= risk.medium ? "medium" : "low";
  }

  const rated = modes.filter(({ modeRate }) => modeRate !== undefined);
  const meanRate = rated.length > 0 ? meanRates(modes, time) : undefined;
  const failureRate = meanRate && sumOf(rated, meanRate);
  const figures = present({
    failureRate,
    criticality: rankedBy === "criticality" ? sumOf(modes, ({ criticality }) => criticality) : undefined,
    ...rpnFigures(modes),
    mttr:
      meanRate && failureRate && rated.every(({ mttr }) => mttr !== undefined)
        ? sumOf(rated, (mode) => meanRate(mode) * (mode.mttr ?? 0)) / failureRate
        : undefined,
    coverage: coverageOf(modes, input, meanRate),
  });
  const isEstimated = prediction !== undefined && isApproximate(prediction, "failureRate");
  const assumptions = [
    "a criticality number is effect probability x mode ratio x rate x time: an expected count, not a probability",
    "an effect probability that is not given is 1",
    ...(modes.some(needsAnother)
      ? ["each mode counts as a single failure here; only a derived tree allows for togetherWith"]
      : []),
    ...(modes.some(({ unreliability }) => unreliability !== undefined)
      ? ["an unreliability stands in for rate x time, after Kececioglu"]
      : []),
    ...(isEstimated ? ["the rates are those of a handbook prediction"] : []),
    ...(input.worksheet ? [] : ["mode ratios are indicative, after Birolini, where no mode library gives them"]),
  ];
  const breakdowns = present({
    bySeverity: totalsBy(modes, severityName, meanRate),
    byPhase: totalsBy(
      modes,
      ({ phase }) => phase,
      ({ modeRate = 0 }) => modeRate,
    ),
    byEffect: totalsBy(modes, ({ endEffect }) => endEffect, meanRate),
    groups: equivalenceGroups(modes),
    modes,
    items: itemCriticality(modes),
    criticalItems: criticalItems(modes, input),
  });
  const result: FmecaResult = present({
    time,
    ...figures,
    rankedBy,
    ...breakdowns,
    findingCount: findings.length,
    findings,
    data: reading,
    methods: [
      {
        figures: Object.keys({ ...figures, ...breakdowns }),
        solver: "the arithmetic of MIL-STD-1629A",
        exact: !isEstimated,
        assumptions,
      },
    ],
  });
  return { result, input, table };
}
