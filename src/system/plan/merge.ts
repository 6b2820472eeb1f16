// Puts simulated figures in the place of those that no other method gave, or gave well.
import { present } from "../../common/records.js";
import type { FiguresAtTime, Mirror, Range, Ranged, SystemFigures, Truncation } from "../figures/result.js";
import type { Simulated } from "../methods/simulation/result.js";

export type Figures = SystemFigures & Simulated<SystemFigures>;

/** What is simulated, or not, as one. */
export type Part = "probability" | "at.availability" | "at.reliability" | "mttf" | "steadyState" | "mission";

const keysOfRows: Readonly<Partial<Record<Part, readonly (keyof FiguresAtTime)[]>>> = {
  "at.availability": ["availability", "unavailability", "meanAvailability", "meanUnavailability"],
  "at.reliability": ["reliability", "unreliability"],
};

type Shaped = Mirror<Ranged, unknown>;

/** The range by which a part is judged. */
export function rangeOfPart(ranges: Mirror<Ranged, Range> | Truncation | undefined, part: Part): Range | undefined {
  const last = ranges?.at?.at(-1);
  return {
    probability: ranges?.probability,
    "at.availability": last?.meanUnavailability,
    "at.reliability": last?.unreliability,
    mttf: ranges?.mttf,
    steadyState: ranges?.steadyState?.unavailability,
    mission: ranges?.mission?.unreliability,
  }[part];
}

function mergedShapes<Shape extends Shaped>(
  base: Shape | undefined,
  other: Shape | undefined,
  parts: readonly Part[],
): Shape {
  const keys = ["time", ...parts.flatMap((part) => keysOfRows[part] ?? [])];
  const taken = (row: object): object => Object.fromEntries(Object.entries(row).filter(([key]) => keys.includes(key)));
  return present({
    ...base,
    ...Object.fromEntries(parts.flatMap((part) => (keysOfRows[part] ? [] : [[part, Reflect.get(other ?? {}, part)]]))),
    ...(keys.length > 1 && { at: other?.at?.map((row, index) => ({ ...base?.at?.[index], ...taken(row) })) }),
  }) as Shape;
}

export function merged(base: Figures, simulated: Figures, parts: readonly Part[]): Figures {
  const names = parts.flatMap((part) => keysOfRows[part]?.map((key) => `at.${key}`) ?? part);
  const isReplaced = (figure: string): boolean =>
    names.includes(figure) || (figure === "at" && parts.includes("at.availability"));
  const methods = [
    ...base.methods.map((method) => ({ ...method, figures: method.figures.filter((figure) => !isReplaced(figure)) })),
    { ...simulated.methods[0], figures: [...names, ...(simulated.operation ? ["operation"] : [])] },
  ];
  const omitted = base.omitted?.filter(({ figure }) => !isReplaced(figure));
  const [standardErrors, intervals] = (["standardErrors", "intervals"] as const).map((key) =>
    present({ ...mergedShapes<Shaped>(base[key], simulated[key], parts), operation: simulated[key]?.operation }),
  );
  return present({
    ...mergedShapes(base, simulated, parts),
    operation: simulated.operation,
    standardErrors: standardErrors as Figures["standardErrors"],
    intervals: intervals as Figures["intervals"],
    simulation: simulated.simulation,
    methods: methods.filter(({ figures }) => figures.length > 0),
    omitted: omitted?.length ? omitted : undefined,
  });
}
