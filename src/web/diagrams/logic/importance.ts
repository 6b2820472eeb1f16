import { formatValue } from "../../../analyses/numbers.js";
import { isApproximate } from "../../../analyses/systems/views/method-views.js";
import { lifeUnit } from "../../../schema/units.js";
import type { Importance, SystemFigures } from "../../../system/figures/result.js";
import type { Item } from "../scene.js";
import { foldLogic } from "./fold-logic.js";
import type { Logic, Names, Units } from "./names.js";
import type { Part } from "./parts.js";

export interface Measure {
  readonly key: keyof Importance;
  readonly words: string;
  readonly meaning: string;
  readonly format: "share" | "number";
  /** Where each band above the lowest begins. */
  readonly steps: readonly [number, number, number];
}

const tinyShare = 1e-4;
const shares = [0.01, 0.1, 0.3] as const;

export const measures: readonly Measure[] = [
  {
    key: "criticality",
    words: "Criticality",
    meaning: "The chance that it is the cause, given that the system is down.",
    format: "share",
    steps: shares,
  },
  {
    key: "fussellVesely",
    words: "Fussell-Vesely",
    meaning: "The share of the risk that comes from cut sets that hold it.",
    format: "share",
    steps: shares,
  },
  {
    key: "birnbaum",
    words: "Birnbaum",
    meaning: "The chance that the system hangs on it alone.",
    format: "number",
    steps: [0.001, 0.03, 0.5],
  },
  {
    key: "raw",
    words: "Risk achievement",
    meaning: "How many times the risk grows if it has failed.",
    format: "number",
    steps: [2, 10, 100],
  },
  {
    key: "rrw",
    words: "Risk reduction",
    meaning: "How many times the risk falls if it never fails.",
    format: "number",
    steps: [1.005, 1.1, 1.5],
  },
];

export const measureText = ({ format }: Measure, value: number, isApproximate = false): string =>
  formatValue({ value, format, isApproximate }, lifeUnit());

/** Dependent units that could not be ranked apart have one importance between them, under a name such as `[a, b]`. */
function modulesOf(importance: Readonly<Record<string, Importance>>): Map<string, Importance> {
  return new Map(
    Object.entries(importance).flatMap(([name, figures]) =>
      figures.isModule ? [] : (/^\[(.*)\]$/s.exec(name)?.[1].split(", ") ?? []).map((unit) => [unit, figures] as const),
    ),
  );
}

/** Each part's figure and band. A closed block takes the band of the most important unit in it. */
export function figuresOf(
  names: Names,
  root: Logic,
  result: SystemFigures,
  measure: Measure | undefined,
): (part: Part) => Pick<Item, "figure" | "level"> {
  const { importance = {}, intermediates = {} } = result;
  const modules = modulesOf(importance);
  const valuesOf = ({ copies, component }: Units): number[] =>
    (copies ?? [`${component}#1`]).flatMap((unit) => {
      const value = measure && (Object.hasOwn(importance, unit) ? importance[unit] : modules.get(unit))?.[measure.key];
      return value === undefined ? [] : Number(value);
    });
  const highest = (values: readonly number[]): number =>
    values.reduce((most, value) => Math.max(most, value), -Infinity);
  const highestIn = foldLogic<number>(names, root, {
    units: valuesOf,
    group: (_, __, inputs) => highest(inputs.flatMap(({ values }) => values)),
    other: () => -Infinity,
  });
  const chanceOf = ({ logic, parent, home }: Part): string | undefined => {
    const isTop = !parent && home === root.path;
    const isSeen = logic && logic.path.length !== 3 && (logic.path[0] !== "analyses" || logic.path[1] === root.name);
    const named =
      isSeen && Object.hasOwn(intermediates, logic.name) ? intermediates[logic.name].probability : undefined;
    const value = named ?? (isTop || (logic && names.at(root.path) === logic.name) ? result.probability : undefined);
    const isRough = isApproximate(result, named === undefined ? "probability" : "intermediates");
    return value === undefined
      ? undefined
      : formatValue({ value, format: "probability", isApproximate: isRough }, lifeUnit());
  };
  return (part) => {
    const value = part.isOpen ? -Infinity : highest(highestIn(part));
    const isKnown = measure !== undefined && value > -Infinity;
    const level = isKnown ? measure.steps.filter((step) => value >= step).length : undefined;
    const chance = part.units ? undefined : chanceOf(part);
    if (!part.units || !isKnown) return { level, figure: chance && `Q ${chance}` };
    const isTiny = measure.format === "share" && value > 0 && value < tinyShare;
    const own = measureText(measure, isTiny ? tinyShare : value, !isTiny && isApproximate(result, "importance"));
    const isShared = part.units.copies?.some((unit) => modules.has(unit));
    const whose = isShared ? "group " : part.units.mode === undefined ? "" : "unit ";
    return { level, figure: `${whose}${isTiny ? "< " : ""}${own}` };
  };
}
