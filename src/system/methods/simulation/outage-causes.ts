// The causes of simulated outages, as they travel in a tally.
import { countIn, type Tally } from "../../../solvers/simulation/tally.js";
import { asShares, type Cause } from "../../figures/causes.js";

const prefix = "cause ";
const [OUTAGES, DOWNTIME] = [0, 1];

export function countCause(tally: Tally, events: readonly number[], outages: number, downtime: number): void {
  const name = prefix + events.join();
  countIn(tally, name, OUTAGES, outages);
  countIn(tally, name, DOWNTIME, downtime);
}

export function causesIn({ histograms }: Tally): Cause[] {
  return asShares(
    // Sorted, since a tally that comes through a database has its keys in another order.
    Object.entries(histograms)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .flatMap(([name, counts]) =>
        name.startsWith(prefix)
          ? {
              events: name.slice(prefix.length).split(",").filter(Boolean).map(Number),
              outages: counts[OUTAGES],
              downtime: counts[DOWNTIME],
            }
          : [],
      ),
  );
}
