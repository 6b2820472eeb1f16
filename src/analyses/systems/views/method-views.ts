import type { Method, Omission } from "../../../system/figures/result.js";
import { covers, lookUp } from "../../result-paths.js";
import type { Figure, NotesView } from "../../views.js";
import { errorOf } from "../figure-error.js";

export { covers, lookUp };

interface Provenance {
  readonly methods: readonly Method[];
  readonly omitted?: readonly Omission[];
}

const solverNames: Readonly<Record<string, string>> = {
  bdd: "binary decision diagram",
  bounds: "cut and path set bounds",
  "pruned-bdd": "decision diagrams pruned to err in one direction",
  "cut-sets": "minimal cut sets",
  markov: "Markov chain",
  "extrapolated-markov": "Markov chains, extrapolated to the fixed times",
  "regenerative-simulation": "simulation of the busy periods",
  "semi-markov": "semi-Markov process",
  "semi-regenerative": "semi-regenerative process",
  "capacity-levels": "combining levels of capacity",
  "capacity-levels-and-chains": "combining levels of capacity, with Markov chains for dependent units",
  convolution: "numerical convolution",
  "failure-frequency": "the failure frequency",
  "macro-structures": "reduction to equivalent elements",
};

/** Whether a figure is approximate, bounded or simulated. */
export const isApproximate = ({ methods }: Provenance, figure: string): boolean =>
  methods.some((method) => !method.exact && covers(method, figure));

/** Which bound the figure at a path is, if a simulation never saw it: it then has an interval, but no error. */
export function boundOf(result: object, path: string): Figure["bound"] {
  const upper = lookUp(result, `intervals.${path}.upper`);
  if (upper === undefined || lookUp(result, `standardErrors.${path}`) !== undefined) return undefined;
  return lookUp(result, path) === upper ? "upper" : "lower";
}

function rangeOf(result: object, path: string): Figure["range"] {
  const [range, estimate] = [errorOf(result, path)?.range, lookUp(result, path)];
  if (!range || typeof estimate !== "number") return undefined;
  const opposite = path.replace(/\b(?=(availability|reliability)$)/, "un").replace(/Availability$/, "Unavailability");
  return { ...range, estimate, complement: opposite === path ? undefined : errorOf(result, opposite)?.range };
}

export function marksOf(result: Provenance, path: string): Pick<Figure, "isApproximate" | "bound" | "range"> {
  return {
    isApproximate: isApproximate(result, path.replace(/\.-?\d+/, "")),
    bound: boundOf(result, path),
    range: rangeOf(result, path),
  };
}

export function methodNotes({ methods }: Provenance): NotesView {
  const describe = ({ figures, solver, exact, tolerance, absoluteTolerance, assumptions }: Method): string => {
    const floor = absoluteTolerance ? ` or an absolute ${absoluteTolerance}` : "";
    const accuracy = !exact ? "Approximate" : tolerance ? `Exact to a relative ${tolerance}${floor}` : "Exact";
    return `${accuracy}, by ${solverNames[solver] ?? solver}: ${figures.join(", ")}. Assumptions: ${assumptions.join("; ")}.`;
  };
  return { kind: "notes", title: "Method and assumptions", notes: methods.map(describe) };
}

export function omissionNotes({ omitted = [] }: Provenance): NotesView[] {
  const byReason = new Map<string, string[]>();
  for (const { figure, reason } of omitted) byReason.set(reason, [...(byReason.get(reason) ?? []), figure]);
  const notes = [...byReason].map(([reason, figures]) => `${figures.join(", ")}: ${reason}`);
  return notes.length === 0 ? [] : [{ kind: "notes", title: "Not given", notes }];
}
