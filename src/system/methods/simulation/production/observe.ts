import { countIn, observe, type Tally } from "../../../../solvers/simulation/tally.js";
import type { Throughput } from "../../../features/operations.js";
import { demandUpTo } from "../../../flow/network.js";
import type { Job } from "../job.js";
import type { Quantities } from "../quantities.js";
import type { Production } from "./production.js";
import { binOfShare, windowsOf } from "./windows.js";

/** Gives what enters the production of each run in a tally. */
export function productionObserver(
  production: Production,
  throughput: Throughput,
  job: Job,
  own: Quantities,
): (tally: Tally) => void {
  const { marks, years } = windowsOf(throughput, job.marks);
  const windows = (job.settledAt === undefined ? [...marks, ...years] : []).map(([from, to], at) => ({
    from,
    to,
    quantity: own.windows[at],
    histogram: `lost ${own.windows[at]}`,
    wanted: to === Infinity ? undefined : demandUpTo(throughput.network, to) - demandUpTo(throughput.network, from),
  }));
  return (tally) => {
    const { accounts, lostBy, tanks } = production;
    observe(tally, own.shortfall, production.lost);
    observe(tally, own.stops, production.stops);
    observe(tally, own.stoppedTime, production.stoppedTime);
    accounts.byUnit.forEach((lost, unit) => observe(tally, own.unitLosses[unit], lost));
    accounts.byCause.forEach((lost, cause) => observe(tally, own.causeLosses[cause], lost));
    tanks.forEach((tank, at) => {
      for (const key of ["runsDry", "emptyTime", "stock"] as const) observe(tally, own.tanks[at][key], tank[key]);
    });
    for (const { from, to, quantity, histogram, wanted } of windows) {
      const demand = wanted ?? demandUpTo(throughput.network, production.now);
      const share = demand > 0 ? Math.min(1, ((lostBy.get(to) ?? 0) - (lostBy.get(from) ?? 0)) / demand) : 0;
      observe(tally, quantity, share);
      countIn(tally, histogram, binOfShare(share));
    }
  };
}
