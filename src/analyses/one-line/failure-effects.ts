// For each failure by itself: what trips, which loads are lost, and how and when they come back.
import { groupBy } from "../../common/group-by.js";
import { byName, present } from "../../common/records.js";
import { inWords } from "../../common/suggest.js";
import { type LifeUnit, yearIn } from "../../schema/units.js";
import { type Outage, outagesOf } from "../../system/methods/cut-sets/outages.js";
import type { OutputLogic } from "../../system/methods/cut-sets/output-logic.js";
import { formatValue } from "../numbers.js";
import { isShortCircuit } from "./compile/equipment.js";
import type { PowerSystem } from "./compile/power-system.js";
import { type Connected, isSupply, isTie } from "./network/network.js";
import { type Failure, standInsFor, type Switching, switchingAfter } from "./network/switching.js";
import type { FailureEffect, LoadEffect } from "./result.js";
import type { WhatIfModel } from "./what-if-model.js";

/** `length` is absent if the load must wait for a repair. */
interface Loss {
  readonly after: number;
  readonly length?: number;
  /** When it is lost for good, after it has been back. */
  readonly lostAgain?: number;
}

/** What becomes of a load when some events occur together and last. */
export function lossOf(logic: OutputLogic, events: readonly number[]): Loss | undefined {
  const program = logic.programFor(events);
  if (program.results[0] < 0) return undefined;
  const end = 1e4 * program.settlingTime || 1;
  program.slots.fill([0, end], 0, events.length);
  program.run();
  const down = program.result().filter((_, at, all) => all[at - (at & 1)] < end);
  if (down.length === 0) return undefined;
  if (down[down.length - 1] >= end && down[down.length - 2] === down[0]) return { after: down[0] };
  return {
    after: down[0],
    length: down[1] - down[0],
    ...(down[down.length - 1] >= end && { lostAgain: down[down.length - 2] }),
  };
}

function howRestored(system: PowerSystem, switching: Switching, load: Connected, time: number): string {
  const live = switching.live(time);
  const cords = load.inputs.filter((bus) => live.has(bus)).map((bus) => standInsFor(system, live, bus));
  const [standIns = []] = cords.sort((a, b) => a.length - b.length);
  const step = (wanted: (own: Connected) => boolean, ofOne: string, ofMany: string): string | false => {
    const elements = standIns.filter(wanted);
    const names = inWords([...new Set(elements.map(({ writtenAs }) => writtenAs))], "and");
    return elements.length > 0 && `${names} ${elements.every(({ writtenAs }) => writtenAs === names) ? ofOne : ofMany}`;
  };
  const steps = [
    switching.isolated.length > 0 && switching.isolationTime <= time * (1 + 1e-9) && "the fault is isolated",
    step(isSupply, "has started", "have started"),
    step(({ kind }) => kind === "transfer-switch", "has transferred", "have transferred"),
    step(isTie, "is closed", "are closed"),
  ];
  return (
    inWords(
      steps.flatMap((own) => own || []),
      "and",
    ) || "the switching is done"
  );
}

/** `repair` is the mean time that the failure lasts, where that is known. */
export function describeLoss(
  system: PowerSystem,
  switching: Switching,
  load: Connected,
  loss: Loss,
  repair: number | undefined,
  unit: LifeUnit,
): Omit<LoadEffect, "loads"> {
  const time = (value: number): string => formatValue({ value, format: "time" }, unit);
  const { after, length, lostAgain } = loss;
  const lost = after > 0 ? `Lost after ${time(after)}, if the failure lasts that long` : "Lost";
  const isMomentary = (length ?? repair ?? Infinity) <= system.momentaryLimit * (1 + 1e-9);
  const back =
    length === undefined
      ? `back after the repair${repair === undefined ? "" : `, which takes ${time(repair)} on average`}`
      : `back ${time(length)} later, once ${howRestored(system, switching, load, after + length)}`;
  const again = lostAgain === undefined ? "" : ` Lost again after ${time(lostAgain)}, if the failure lasts that long.`;
  return present({
    effect: isMomentary ? "momentary" : length === undefined ? "repair" : "switching",
    after: after || undefined,
    duration: length ?? repair,
    lostAgain,
    description: `${lost}; ${back}.${again}`,
  });
}

/** The elements that an event of the model fails, and how. */
export function failuresOf({ model, origins }: WhatIfModel, event: number): Failure[] {
  const { unit, mode } = model.events[event];
  const { strikes, modes } = model.units[unit];
  const struck = strikes
    ? [...origins].filter(([own]) => strikes.includes(model.units[own].name)).map(([, origin]) => origin)
    : [origins.get(unit)];
  return struck.flatMap((origin) =>
    origin?.role === "element"
      ? { element: origin.element, isShort: isShortCircuit(origin.element, modes[mode ?? -1]?.name) }
      : [],
  );
}

export function failureEffects(
  system: PowerSystem,
  whatIf: WhatIfModel,
  unit: LifeUnit,
): Record<string, FailureEffect> {
  const { loads } = system.network;
  const { model, origins } = whatIf;
  const losses = model.events.map((): { load: Connected; loss: Loss }[] => []);
  const isFailure = (event: number): boolean =>
    !["planned", "stuck", "transfer"].includes(origins.get(model.events[event].unit)?.role ?? "");
  for (const [logic, places] of groupBy(loads.keys(), (at) => whatIf.logic[at]))
    for (const event of [...logic().events.keys()].filter(isFailure)) {
      const loss = lossOf(logic(), [event]);
      if (loss) for (const at of places) losses[event].push({ load: loads[at], loss });
    }
  const known = new Map<string, Switching>();
  const effectOf = ({ event, rate, chance, meanLength, waiting }: Outage): FailureEffect => {
    const failures = failuresOf(whatIf, event);
    const key = failures
      .map(({ element, isShort }) => (isShort ? `s${system.protection.sectionsOf(element).join()}` : element.index))
      .join(" ");
    const switching = known.get(key) ?? switchingAfter(system, failures);
    known.set(key, switching);
    const origin = origins.get(model.events[event].unit);
    const isKnown = rate > 0 && meanLength > 0 && chance === undefined;
    const effects = losses[event].map(({ load, loss }) => ({
      load,
      own: describeLoss(system, switching, load, loss, isKnown ? meanLength : undefined, unit),
    }));
    const failure = !origin
      ? "common failure"
      : origin.role === "battery"
        ? "battery failure"
        : failures[0].isShort
          ? "short circuit"
          : isSupply(origin.element)
            ? "loss of supply"
            : "open circuit";
    return present({
      failure,
      failuresPerYear: rate > 0 && !waiting ? rate * (yearIn(unit) ?? 1) : undefined,
      trips: switching.tripped.map(({ name }) => name),
      isolatedBy: switching.isolated.map(({ name }) => name),
      effects: [...groupBy(effects, ({ own }) => own.description).values()].map((alike) => ({
        loads: alike.map(({ load }) => load.name),
        ...alike[0].own,
      })),
    });
  };
  const isListed = ({ event }: Outage): boolean => {
    const { element } = origins.get(model.events[event].unit) ?? {};
    return isFailure(event) && (element?.kind !== "load" || element.component !== undefined);
  };
  return byName(
    outagesOf(model)
      .filter(isListed)
      .map((outage) => [model.events[outage.event].name, effectOf(outage)]),
  );
}
