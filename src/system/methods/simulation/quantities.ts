import { phaseGateOf } from "../../features/phases.js";
import { policiesOf } from "../../model/model.js";
import type { Job } from "./job.js";

const scalars = [
  "outages",
  "downtime",
  "outagesTimesDowntime",
  "shortfall",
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

type Numbered<Names extends readonly string[]> = Readonly<Record<Names[number], number>>;

/** The place in a tally of everything that a run gives. */
export interface Quantities extends Numbered<typeof scalars> {
  readonly count: number;
  readonly marks: readonly Numbered<typeof ofMark>[];
  readonly phases: readonly Numbered<typeof ofPhase>[];
  readonly units: readonly Numbered<typeof ofUnit>[];
  readonly teams: readonly Numbered<typeof ofTeam>[];
  readonly pools: readonly Numbered<typeof ofPool>[];
}

export function quantitiesOf({ model, marks }: Pick<Job, "model" | "marks">): Quantities {
  let count = 0;
  const numbered = <Names extends readonly string[]>(names: Names): Numbered<Names> =>
    Object.fromEntries(names.map((name) => [name, count++])) as Numbered<Names>;
  return {
    ...numbered(scalars),
    marks: marks.map(() => numbered(ofMark)),
    phases: (phaseGateOf(model)?.phases ?? []).map(() => numbered(ofPhase)),
    units: model.units.map(() => numbered(ofUnit)),
    teams: policiesOf(model, "team").map(() => numbered(ofTeam)),
    pools: policiesOf(model, "spare-pool").map(() => numbered(ofPool)),
    count,
  };
}

/** Outage lengths are counted in bins of this many to a factor of ten, from 1e-20 up. */
const binsPerDecade = 40;
export const binOf = (length: number): number => Math.max(0, Math.floor(binsPerDecade * (Math.log10(length) + 20)));
export const startOfBin = (bin: number): number => (bin === 0 ? 0 : 10 ** (bin / binsPerDecade - 20));
