import { phaseGateOf } from "../../features/phases.js";
import { lossCauses } from "../../flow/capacities.js";
import { policiesOf, policyOf } from "../../model/model.js";
import type { Job } from "./job.js";
import { windowsOf } from "./production/windows.js";

const scalars = [
  "outages",
  "downtime",
  "outagesTimesDowntime",
  "shortfall",
  "stops",
  "stoppedTime",
  "settledDown",
  "settledUp",
  "settledOutages",
  "settledDownTimesOutages",
  "settledUpTimesOutages",
  "life",
  "endlessLife",
  "abandonedSearch",
  "missionFailed",
  "partsCost",
  "plannedCost",
  "labourCost",
  "crewsCost",
  "sparesCost",
  "downtimeCost",
  "totalCost",
] as const;
const ofMark = ["failed", "down", "downtime"] as const;
const ofPhase = ["failed", "failsAtStart", "failsIn", "down"] as const;
const ofUnit = ["failures", "downtime", "outages", "blamed", "services"] as const;
const ofTeam = ["busy", "waiting"] as const;
const ofPool = ["demands", "stockOuts", "anyStockOut", "orders", "waiting", "shelved"] as const;
const ofTank = ["runsDry", "emptyTime", "stock"] as const;

type Numbered<Names extends readonly string[]> = Readonly<Record<Names[number], number>>;

/** The place in a tally of everything that a run gives. */
export interface Quantities extends Numbered<typeof scalars> {
  readonly count: number;
  readonly marks: readonly Numbered<typeof ofMark>[];
  readonly phases: readonly Numbered<typeof ofPhase>[];
  readonly units: readonly Numbered<typeof ofUnit>[];
  readonly teams: readonly Numbered<typeof ofTeam>[];
  readonly pools: readonly Numbered<typeof ofPool>[];
  /** Where there is a throughput: the share lost in each window, the loss by unit and by cause, and the buffers. */
  readonly windows: readonly number[];
  readonly unitLosses: readonly number[];
  readonly causeLosses: readonly number[];
  readonly tanks: readonly Numbered<typeof ofTank>[];
}

export function quantitiesOf({ model, marks }: Pick<Job, "model" | "marks">): Quantities {
  let count = 0;
  const numbered = <Names extends readonly string[]>(names: Names): Numbered<Names> =>
    Object.fromEntries(names.map((name) => [name, count++])) as Numbered<Names>;
  const throughput = policyOf(model, "throughput");
  const windows = throughput ? Object.values(windowsOf(throughput, marks)).flat() : [];
  const oneEach = (items: readonly unknown[]): number[] => (throughput ? items.map(() => count++) : []);
  return {
    ...numbered(scalars),
    marks: marks.map(() => numbered(ofMark)),
    phases: (phaseGateOf(model)?.phases ?? []).map(() => numbered(ofPhase)),
    units: model.units.map(() => numbered(ofUnit)),
    teams: policiesOf(model, "team").map(() => numbered(ofTeam)),
    pools: policiesOf(model, "spare-pool").map(() => numbered(ofPool)),
    windows: oneEach(windows),
    unitLosses: oneEach(model.units),
    causeLosses: oneEach(lossCauses),
    tanks: (throughput?.network.buffers ?? []).filter(({ volume }) => volume > 0).map(() => numbered(ofTank)),
    count,
  };
}

/** Outage lengths are counted in bins of this many to a factor of ten, from 1e-20 up. */
const binsPerDecade = 40;
export const binOf = (length: number): number => Math.max(0, Math.floor(binsPerDecade * (Math.log10(length) + 20)));
export const startOfBin = (bin: number): number => (bin === 0 ? 0 : 10 ** (bin / binsPerDecade - 20));
