// The range that a system's figure is known to lie in, where it is simulated or its chain was truncated.
import { isRecord } from "../../common/records.js";
import { lookUp } from "./views/method-views.js";

/** Whose error it is. */
export type Doubt = "simulation" | "truncation";

export const doubts: Readonly<Record<Doubt, { readonly error: string; readonly remedy: string }>> = {
  simulation: { error: "the simulation's error", remedy: "Give it more runs." },
  truncation: { error: "the bounds of the truncated chain", remedy: "Raise maxStates, or simulate it." },
};

function endsAt(result: unknown, path: string): number[] | undefined {
  const range = lookUp(result, path);
  return isRecord(range) && typeof range.lower === "number" && typeof range.upper === "number"
    ? [range.lower, range.upper]
    : undefined;
}

/** A truncated chain bounds its chances of failure, and other figures follow from those. */
function truncatedEnds(result: unknown, path: string): number[] | undefined {
  const [, owner, key] = /^(.*?)([^.]*)$/.exec(path) ?? [];
  const within = (bounded: string): number[] | undefined =>
    endsAt(result, `truncation.${owner === "steadyState." ? "" : owner}${bounded}`);
  if (path === "probability") return within("at.-1.unavailability") ?? within("unavailability");
  if (key === "reliability" || key === "availability") return within(`un${key}`)?.map((end) => 1 - end);
  if (key !== "downtimePerYear") return within(key);
  const year = Number(lookUp(result, path)) / Number(lookUp(result, "steadyState.unavailability"));
  return Number.isFinite(year) ? within("unavailability")?.map((end) => end * year) : undefined;
}

/** For the figure at a path such as `at.0.reliability`. */
export function errorOf(result: unknown, path: string): { doubt: Doubt; ends: number[] } | undefined {
  const simulated = endsAt(result, `intervals.${path}`);
  if (simulated) return { doubt: "simulation", ends: simulated };
  const truncated = truncatedEnds(result, path);
  return truncated && { doubt: "truncation", ends: truncated };
}
