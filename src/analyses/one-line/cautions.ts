// What a reader of a one-line's figures must be told, and keys that do nothing where they stand.
import { quote } from "../../common/suggest.js";
import type { AnalysisContext } from "../analysis-type.js";
import type { PowerSystem } from "./compile/power-system.js";
import { isConductor, isSwitchgear, isTie } from "./network/network.js";
import type { OneLineInput } from "./schema.js";

export function warnOfKeys(
  { network, generators }: PowerSystem,
  input: OneLineInput,
  { scope, path }: AnalysisContext,
): void {
  const { elements, loads } = network;
  const isTimed = elements.some(
    (own) =>
      (own.switchingTime === undefined &&
        (own.kind === "switch" || own.kind === "transfer-switch" || isTie(own) || own.failsToOpen)) ||
      own.failsToTransfer,
  );
  if (isTimed && input.switchingTime === undefined)
    scope.warn(
      path,
      "There is no switchingTime, so switching takes no time and interrupts nothing. Write switchingTime: 0 if that is meant.",
    );
  const isRated = elements.some(({ rating, kind }) => rating !== undefined && kind !== "load" && kind !== "bus");
  const seen = new Set<string>();
  for (const own of elements.filter(({ writtenAs }) => seen.size < seen.add(writtenAs).size)) {
    const { kind, component, warn } = own;
    const name = quote(own.writtenAs);
    const waits = generators.sensed.has(own);
    const idle = generators.prime.has(own) ? (["startTime", "fuel"] as const).filter((key) => own[key]) : [];
    for (const key of idle)
      warn([key], `${name} always runs, because some load has no other supply, so ${key} has no effect.`);
    if (!waits && component?.care.standby)
      warn(
        [],
        `${name} never waits, so the standby keys and startFailure of its component have no effect.`,
        kind === "transfer-switch" ? "Give the element failsToTransfer." : undefined,
      );
    if (kind === "load" && own.power === undefined && isRated)
      warn([], `${name} has no power, so it counts for nothing against the ratings.`);
    for (const [key, hours] of [
      ["startTime", 1],
      ["switchingTime", 10],
    ] as const)
      if ((own[key] ?? 0) * (scope.unit.hours ?? 1) >= hours)
        warn(
          [key],
          `The ${key} of ${name} is ${own[key]} ${scope.unit.name}.`,
          "For seconds or minutes write the unit, as in 15 s.",
        );
    if (own.length !== undefined && !component)
      warn(["length"], `${name} has no failure data for its length to multiply.`, "Give it like: COMPONENT.");
    if (own.failsToOpen && isTie(own))
      warn(["failsToOpen"], `${name} is normally open, so it is never called on to clear a fault.`);
    const { first, stagger, duration } = component?.keys.preventive ?? {};
    if (duration !== undefined && (first !== undefined || stagger))
      warn(
        [],
        `The planned outages of ${name} are placed so that they overlap no other outage that matters, whatever first and stagger say.`,
      );
  }
  const priced = loads.filter((own) => (own.costs?.energy ?? input.costs?.energy) && own.power === undefined);
  priced[0]?.warn([], `${quote(priced[0].writtenAs)} has no power, so the cost of energy adds nothing for it.`);
  if (input.times?.length && input.compute && !input.compute.includes("loads"))
    scope.warn([...path, "times"], "times has no effect without loads under compute.");
}

export function networkAssumptions(
  { network, overloads, momentaryLimit }: PowerSystem,
  time: (value: number) => string,
): string[] {
  const { elements, switchingTime } = network;
  const has = (wanted: (own: (typeof elements)[number]) => unknown): boolean => elements.some(wanted);
  const untried = Math.max(overloads?.empty.untried ?? 0, overloads?.full?.untried ?? 0);
  const notes = [
    has(isConductor) &&
      `A failed line, bus or transformer is a short circuit. The nearest breakers and fuses clear it at once, as they stand in normal service. Switching by hand takes ${time(switchingTime)}, unless an element has its own time.`,
    has((own) => isSwitchgear(own) && own.component) &&
      "A failed breaker, fuse or switch is open until it is repaired, unless it fails in a mode named short.",
    has(isTie) &&
      "A tie is closed once the normal supply has been lost for its switching time, or beforehand for planned work. It is opened again with no break.",
    `An interruption is momentary if it lasts ${time(momentaryLimit)} or less and does not wait for a repair that usually takes longer.`,
    overloads &&
      "Power takes any path with room for it; impedances and voltages are not modelled. Loads of one priority that overload an element are lost together, except that switching by hand picks them up one at a time.",
    untried > 0 &&
      `The ratings were checked for every single outage and for the likeliest combinations. Each of the others has a chance of about ${untried.toPrecision(1)} or less.`,
  ];
  return notes.flatMap((note) => note || []);
}
