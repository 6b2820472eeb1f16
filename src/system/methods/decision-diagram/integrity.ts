import { present } from "../../../common/records.js";
import type { Integrity } from "../../figures/result.js";
import type { IndependentSystem } from "./independent-system.js";

/** The bands of IEC 61508-1, tables 2 and 3: SIL 1 ends at `widest`, and each higher level is ten times narrower. */
function levelOf(value: number, widestExponent: number): number {
  return [0, 1, 2, 3].filter((step) => value < Number(`1e${widestExponent - step}`)).length;
}

/** The failure measures of a safety function over (0, time]. `hours` is the length of the study's unit, if that is a time. */
export function integrityOf(system: IndependentSystem, time: number, hours: number | undefined): Integrity {
  const [{ down: pfd }] = system.meansUpTo([time]);
  const failureFrequency = system.meanFrequencyUpTo(time);
  return present({
    time,
    pfd,
    lowDemandSil: levelOf(pfd, -1),
    failureFrequency,
    highDemandSil:
      failureFrequency === undefined || hours === undefined ? undefined : levelOf(failureFrequency / hours, -5),
  });
}
