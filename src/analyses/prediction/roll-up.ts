// From the lines' exposures to the result.
import { byName, present } from "../../common/records.js";
import type { Table } from "../../formats/tables/table.js";
import type { Method } from "../../system/figures/result.js";
import { formatNumber } from "../numbers.js";
import type { PartKey } from "./columns.js";
import { excessesOf } from "./derating.js";
import { type Standing, standings } from "./handbook/figures.js";
import { nameOf } from "./handbook/kind.js";
import type { Hierarchy, Line } from "./hierarchy.js";
import type { Exposure, Mission } from "./mission.js";
import { isHandbook, type Model } from "./part-rate.js";
import type { DeratingFinding, PredictedAssembly, PredictedPart, PredictionResult } from "./result.js";
import type { Limits, Phase } from "./schema.js";
import type { Setting } from "./settings.js";

export interface Evaluation {
  /** For each assembly, by phase. */
  readonly settings: readonly (readonly Setting[])[];
  /** The lines that are fitted. */
  readonly exposures: readonly (readonly [Line, Exposure])[];
}

/** How many of each assembly the whole product has. */
export function copiesOf({ assemblies }: Hierarchy): number[] {
  const copies: number[] = [];
  for (const { parent, facts } of assemblies)
    copies.push((parent ? copies[parent.index] : 1) * (facts.numbers.quantity ?? 1));
  return copies;
}

export const phaseName = ({ name }: Phase, index: number): string => name ?? `phase ${index + 1}`;

function phaseRatesOf({ byPhase, failures }: Exposure, phases: readonly Phase[], length: number): number[] {
  const rest = phases.reduce((left, { time }, phase) => left - (time > 0 ? byPhase[phase] : 0), failures[0]);
  const spread = rest > 1e-12 * failures[0] ? rest / length : 0;
  return phases.map(({ time }, phase) => (time > 0 ? byPhase[phase] / time : 0) + spread);
}

function partOf(
  { label, facts, assembly, quantity }: Line,
  exposure: Exposure,
  row: number,
  copies: number,
  { length, phases }: Mission,
  total: number,
): PredictedPart {
  const { sheet, type, model, mttr } = exposure.shown;
  const failures = copies * exposure.failures[0];
  const { partNumber, designators } = facts.texts;
  const part: { -readonly [Key in keyof PredictedPart]: PredictedPart[Key] } = {
    row,
    part: label,
    model,
    quantity: copies * quantity,
    rate: exposure.each / length,
    failureRate: failures / length,
    share: total > 0 ? failures / total : 0,
    standing: sheet.standing,
  };
  // Set one by one, which is far quicker than dropping absent keys when a list has a great many rows.
  const [typeName, environment] = [type ? nameOf(type) : facts.texts.type, sheet.environmentName];
  if (partNumber !== undefined && partNumber !== label) part.partNumber = partNumber;
  if (designators !== undefined) part.designators = designators;
  if (assembly.path !== "") part.assembly = assembly.path;
  if (typeName !== undefined) part.type = typeName;
  if (isHandbook(type)) part.family = type.family;
  if (phases.length > 1) part.phaseRates = phaseRatesOf(exposure, phases, length).map((rate) => copies * rate);
  if (mttr !== undefined) part.mttr = mttr;
  if (environment !== undefined && model !== "own-rate" && model !== "tm-5-698-1") part.environment = environment;
  if (sheet.temperature !== undefined) part.temperature = sheet.temperature;
  if (sheet.junctionTemperature !== undefined) part.junctionTemperature = sheet.junctionTemperature;
  if (exposure.redundancyFactor !== undefined) part.redundancyFactor = exposure.redundancyFactor;
  if (Object.keys(sheet.factors).length > 0) part.factors = sheet.factors;
  if (sheet.assumed) part.assumed = sheet.assumed;
  if (sheet.unchecked) part.unchecked = sheet.unchecked;
  return part;
}

export function deratingOf(
  { exposures }: Evaluation,
  { phases }: Mission,
  limits: ReadonlyMap<string, Limits>,
  table: Table<PartKey>,
): PredictionResult["derating"] {
  const findings: DeratingFinding[] = [];
  let [checked, exceeded] = [0, 0];
  for (const [{ row, label, facts }, { rated, isWorn }] of exposures) {
    if (isWorn)
      table.warn(
        row,
        undefined,
        "this part wears out, and is used beyond a third of its life.",
        "Its rate holds for this mission only.",
      );
    const [{ sheet }] = rated;
    const [stated, applied] = [facts.numbers.stress, sheet.mainLoad && sheet.appliedRatio(sheet.mainLoad)];
    // A ratio that was rounded to one decimal still agrees.
    if (stated !== undefined && applied !== undefined && Math.abs(stated - applied) > 0.0501)
      table.warn(
        row,
        undefined,
        `its stress of ${formatNumber(stated, 3)} is used, but its ${sheet.mainLoad} is ${formatNumber(applied, 3)} of its rating.`,
        "Empty the one that is out of date.",
      );
    const byPhase = rated.map((one, phase) => (phases[phase].dormant ? undefined : excessesOf(one, limits)));
    if (byPhase.every((excesses) => !excesses)) continue;
    const worst = new Map<string, DeratingFinding>();
    byPhase.forEach((excesses = [], phase) => {
      for (const excess of excesses)
        if (excess.value > (worst.get(excess.stress)?.value ?? -Infinity))
          worst.set(excess.stress, {
            row: table.rowNumber(row),
            part: facts.texts.designators ?? label,
            ...excess,
            ...(phases.length > 1 && { phase: phaseName(phases[phase], phase) }),
          });
    });
    checked++;
    if (worst.size > 0) exceeded++;
    for (const finding of worst.values()) {
      findings.push(finding);
      if (finding.isOverstressed)
        table.warn(
          row,
          undefined,
          `the ${finding.stress} is beyond the part's rating, at ${formatNumber(finding.value, 3)}.`,
          "Its predicted rate is an extrapolation.",
        );
    }
  }
  return { checked, exceeded, findings };
}

const modelNotes: Partial<Record<Model, string>> = {
  "part-stress":
    "part stress after MIL-HDBK-217F Notice 2, from partly second-hand figures, with no claim of conformance",
  "parts-count":
    "parts count after MIL-HDBK-217F Notice 2, from partly second-hand figures, with no claim of conformance",
  "iec-61709": "the temperature factor of IEC 61709",
  "tm-5-698-1": "power equipment rates of TM 5-698-1, table 4-2",
};

const hybridNote =
  "a hybrid's elements take part stress with no package, and with environment, quality and learning factors of 1: " +
  "a reading of section 5.5 that no source was at hand to check";
const writingNote = "an EEPROM's writeCycles are those of 10,000 operating hours, and are not scaled to another life";

function methodOf(
  parts: readonly PredictedPart[],
  figures: readonly string[],
  isRedundant: boolean,
  hasHybrid: boolean,
): Method {
  const models = new Set(parts.map(({ model }) => model));
  const isAveraged = parts.some(({ factors }) => factors?.wearOut !== undefined || factors?.oneShot !== undefined);
  const assumptions = [
    isRedundant
      ? "failureRate counts the failures of every running part; reliability allows for redundancy, with perfect switching and no repair"
      : "every part is needed",
    isAveraged
      ? "one-shot and wear-out items enter failureRate as their cumulative hazard over the length of the mission"
      : "constant failure rates",
    "independent failures",
    ...[...models].flatMap((model) => modelNotes[model] ?? []),
    ...(hasHybrid ? [hybridNote] : []),
    ...(parts.some(({ type, factors }) => type === "eeprom" && factors?.cycling !== undefined) ? [writingNote] : []),
  ];
  return {
    figures,
    solver: "summing the parts' rates",
    exact: !hasHybrid && !models.has("part-stress") && !models.has("parts-count"),
    assumptions,
  };
}

export function rollUp(
  hierarchy: Hierarchy,
  { settings, exposures }: Evaluation,
  mission: Mission,
  table: Table<PartKey>,
): Omit<PredictionResult, "derating" | "data"> {
  const { time, length, phases } = mission;
  const { assemblies } = hierarchy;
  const copies = copiesOf(hierarchy);
  // Failures and then hazards of one of each assembly, in the likely, best and worst cases.
  const sums = assemblies.map(() => new Float64Array(6));
  const byPhase = phases.map(() => 0);
  for (const [
    {
      assembly: { index },
    },
    exposure,
  ] of exposures) {
    for (let at = 0; at < 3; at++) {
      sums[index][at] += exposure.failures[at];
      sums[index][3 + at] += exposure.hazard[at];
    }
    exposure.byPhase.forEach((failures, phase) => (byPhase[phase] += copies[index] * failures));
  }
  for (const { index, parent, facts } of assemblies.toReversed())
    if (parent) sums[index].forEach((sum, at) => (sums[parent.index][at] += (facts.numbers.quantity ?? 1) * sum));
  const [total, least, most, hazard] = sums[0];
  const shareOf = (failures: number): number => (total > 0 ? failures / total : 0);
  const figuresOf = (index: number, at = 0): { failureRate: number; mtbf: number; reliability?: number } => ({
    failureRate: sums[index][at] / length,
    mtbf: length / sums[index][at],
    ...(time !== undefined && { reliability: Math.exp(-sums[index][3 + at]) }),
  });

  const parts = exposures.map(([line, exposure]) =>
    partOf(line, exposure, table.rowNumber(line.row), copies[line.assembly.index], mission, total),
  );
  const byStanding = new Map<Standing, number>();
  for (const { standing, share } of parts) byStanding.set(standing, (byStanding.get(standing) ?? 0) + share);
  const isRedundant = exposures.some(([, { hazard: own, failures }]) => own !== failures);
  const assemblyOf = (index: number): PredictedAssembly => {
    const [own, above] = [index, assemblies[index].parent?.index ?? 0].map((one) => settings[one][0].hybrid?.sheet);
    const { factors, assumed } = own !== above && own ? own : { factors: undefined, assumed: undefined };
    return present({
      quantity: copies[index],
      ...figuresOf(index),
      share: shareOf(copies[index] * sums[index][0]),
      factors,
      assumed,
    });
  };
  const figures = present({
    ...figuresOf(0),
    time,
    unreliability: time === undefined ? undefined : -Math.expm1(-hazard),
    missionRate: time !== undefined && isRedundant ? hazard / time : undefined,
    mttr:
      total > 0 && parts.every(({ mttr }) => mttr !== undefined)
        ? parts.reduce((sum, { mttr = 0, share }) => sum + mttr * share, 0)
        : undefined,
    ...(least < most && { best: figuresOf(0, 1), worst: figuresOf(0, 2) }),
  });
  return present({
    ...figures,
    partCount: parts.reduce((sum, { quantity }) => sum + quantity, 0),
    phases:
      phases.length > 1
        ? phases.map((phase, index) => ({
            name: phaseName(phase, index),
            time: phase.time,
            failureRate: phase.time > 0 ? byPhase[index] / phase.time : 0,
            share: shareOf(byPhase[index]),
          }))
        : undefined,
    assemblies:
      assemblies.length > 1
        ? byName(
            assemblies
              .filter(({ index }) => index > 0 && copies[index] > 0)
              .map(({ path, index }) => [path, assemblyOf(index)]),
          )
        : undefined,
    parts,
    standing: Object.fromEntries(
      standings.filter((one) => byStanding.has(one)).map((one) => [one, byStanding.get(one)]),
    ),
    methods: [
      methodOf(
        parts,
        [
          ...Object.keys(figures).filter((key) => key !== "time"),
          "parts",
          ...(assemblies.length > 1 ? ["assemblies"] : []),
          ...(phases.length > 1 ? ["phases"] : []),
        ],
        isRedundant,
        exposures.some(([{ assembly }]) => settings[assembly.index][0].isBare),
      ),
    ],
  });
}
