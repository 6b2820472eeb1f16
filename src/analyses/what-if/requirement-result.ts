// A verdict as results give it, for a study and for its variants alike.
import { present } from "../../common/records.js";
import type { Margin } from "./inquiry.js";

export interface RequirementResult {
  readonly requirement: string;
  /** The left side of the comparison. */
  readonly value: number;
  /** False when it is in doubt, too. */
  readonly met: boolean;
  /** It is in doubt if the error of a simulated or bounded figure behind it could overturn it. */
  readonly verdict: "met" | "missed" | "in-doubt";
  /** What those errors leave open for the left side. An end may be infinite. */
  readonly range?: { readonly lower: number; readonly upper: number };
  /** When it is in doubt: why, and whether the comparison holds for the estimates. */
  readonly doubt?: { readonly reason: string; readonly estimateHolds: boolean };
}

export type VerdictName = RequirementResult["verdict"];

export const verdictWords: Readonly<Record<VerdictName, string>> = {
  met: "met",
  missed: "MISSED",
  "in-doubt": "IN DOUBT",
};

type Judged = Margin & { readonly holds: boolean };

export const verdictOf = ({ holds, doubt }: Judged): VerdictName => (doubt ? "in-doubt" : holds ? "met" : "missed");

export function requirementResult(requirement: string, value: number, judged: Judged): RequirementResult {
  const { holds, range, doubt } = judged;
  const verdict = verdictOf(judged);
  return present({
    requirement,
    value,
    met: verdict === "met",
    verdict,
    range,
    doubt: doubt === undefined ? undefined : { reason: doubt, estimateHolds: holds },
  });
}

/** Whether it fails a build: if its estimate misses the limit, or with `isStrict` if it is in doubt at all. */
export const fails = ({ met, doubt }: Pick<RequirementResult, "met" | "doubt">, isStrict = false): boolean =>
  !met && (isStrict || !doubt?.estimateHolds);
