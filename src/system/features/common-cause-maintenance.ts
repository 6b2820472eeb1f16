// What the maintenance of a group's members does for their common failures.
import { present } from "../../common/records.js";
import type { Maintenance, PlannedWork } from "./maintenance.js";

/** The members bear the outage and the cost. */
const effectOf = ({ restores }: PlannedWork): PlannedWork => ({ restores, cost: 0 });

function effectsOf({ preventive, inspection, imperfectRepair, duty }: Maintenance = {}): Maintenance {
  return present({
    preventive: preventive && present({ ...effectOf(preventive), age: preventive.age, schedule: preventive.schedule }),
    inspection: inspection && { ...inspection, cost: 0, remedy: effectOf(inspection.remedy) },
    imperfectRepair,
    // Where they run by turns, it follows each member as it does a spare.
    duty: typeof duty === "number" ? duty : undefined,
  });
}

/** Staggered members count as alike. */
const signatureOf = (part: unknown): string | undefined =>
  JSON.stringify(part, (key, value) => (key === "first" ? undefined : (value?.spec ?? value)));

/** A common failure has what all its members have alike, on the first one's calendar. `unlike` is the rest. */
export function commonMaintenance(members: readonly (Maintenance | undefined)[]): {
  maintenance?: Maintenance;
  unlike: (keyof Maintenance)[];
} {
  const [first, ...others] = members.map((maintenance) => effectsOf(maintenance));
  const keys = ["preventive", "inspection", "imperfectRepair", "duty"] as const;
  const unlike = keys.filter((key) => others.some((other) => signatureOf(other[key]) !== signatureOf(first[key])));
  const shared = keys.filter((key) => first[key] !== undefined && !unlike.includes(key));
  return {
    maintenance: shared.length > 0 ? Object.fromEntries(shared.map((key) => [key, first[key]])) : undefined,
    unlike,
  };
}
