// The causes of a load's interruptions in words, and the units ranked by them.
import { byName, present } from "../../common/records.js";
import { inWords } from "../../common/suggest.js";
import { downOf, frequencyOf, type InterruptionCause, together } from "../../system/figures/interruptions.js";
import type { Importance } from "../../system/figures/result.js";
import type { Outage } from "../../system/methods/cut-sets/outages.js";
import { isShortCircuit } from "./compile/equipment.js";
import type { CompiledOneLine } from "./compile/power-system.js";
import type { LoadCause } from "./result.js";

function describe({ model, origins }: CompiledOneLine, outages: readonly Outage[], events: readonly number[]): string {
  const parts = {
    first: [] as string[],
    stuck: [] as string[],
    waiting: [] as string[],
    transfer: [] as string[],
    planned: [] as string[],
  };
  for (const event of events) {
    const { name, unit, mode = -1 } = model.events[event];
    const { strikes, modes } = model.units[unit];
    const { element, role } = origins.get(unit) ?? {};
    const own = element?.name ?? name;
    if (role === "planned") parts.planned.push(own);
    else if (role === "stuck") parts.stuck.push(own);
    else if (role === "transfer") parts.transfer.push(own);
    else if (outages[event].waiting)
      parts.waiting.push(strikes ? `${inWords(strikes, "and")}, from a common cause,` : own);
    else if (!element) parts.first.push(`a common failure of ${inWords(strikes ?? [name], "and")}`);
    else if (role === "battery") parts.first.push(`a failure of the battery ${name}`);
    else if (isShortCircuit(element, modes[mode]?.name)) parts.first.push(`a fault on ${own}`);
    else
      parts.first.push(
        `${element.kind === "source" ? "the loss of" : element.kind === "breaker" || element.kind === "fuse" ? "a false opening of" : "a failure of"} ${own}`,
      );
  }
  const { first, stuck, waiting, transfer, planned } = parts;
  const isMany = (names: readonly string[]): boolean => names.length > 1 || names[0].endsWith(",");
  if (events.length === planned.length)
    return planned.length > 0 ? `Planned work on ${inWords(planned, "and")}` : "A transfer back";
  const words = [
    first.length > 0
      ? `${first[0]}${first.length > 1 ? ` together with ${inWords(first.slice(1), "and")}` : ""}`
      : stuck.length > 0 && "a fault elsewhere",
    stuck.length > 0 && `which ${inWords(stuck, "and")} ${isMany(stuck) ? "fail" : "fails"} to clear`,
    waiting.length > 0 &&
      `${first.length + stuck.length > 0 ? "and " : ""}${inWords(waiting, "and")} ${isMany(waiting) ? "fail" : "fails"} to start or to run`,
    transfer.length > 0 && `and ${inWords(transfer, "and")} ${isMany(transfer) ? "fail" : "fails"} to transfer`,
    planned.length > 0 && `during planned work on ${inWords(planned, "and")}`,
  ];
  const sentence = words.filter(Boolean).join(", ");
  return /^(?:a|the) /.test(sentence) ? sentence[0].toUpperCase() + sentence.slice(1) : sentence;
}

/** Those that matter most, to the downtime or to the number of interruptions. The leading pair is always among them. */
export function listCauses(
  compiled: CompiledOneLine,
  outages: readonly Outage[],
  causes: readonly InterruptionCause[],
  listed: number,
  year: number,
): LoadCause[] {
  const whole = together(causes);
  const shareOf = (own: InterruptionCause): number => downOf(own) / downOf(whole) || 0;
  const weightOf = (own: InterruptionCause): number =>
    Math.max(shareOf(own), own.sustained / whole.sustained || 0, frequencyOf(own) / frequencyOf(whole) || 0);
  const ranked = causes.toSorted((a, b) => weightOf(b) - weightOf(a));
  const pairs = ranked.filter(({ events }) => events.length > 1).slice(0, Math.floor(listed / 4));
  const kept = [...new Set([...pairs, ...ranked])].slice(0, listed).sort((a, b) => shareOf(b) - shareOf(a));
  return kept.map((own) =>
    present({
      events: own.events.map((event) => compiled.model.events[event].name),
      description: describe(compiled, outages, own.events),
      share: shareOf(own),
      frequency: frequencyOf(own),
      failuresPerYear: frequencyOf(own) * year,
      momentaryPerYear: own.momentary * year,
      downtimePerYear: downOf(own) * year,
      isPlanned: own.events.every((event) => outages[event].isPlanned) || undefined,
    }),
  );
}

/** A unit's share is that of the causes that hold it, so the shares add up to more than 1. */
export function rankUnits(
  { model }: CompiledOneLine,
  chanceOf: (event: number) => number | undefined,
  causes: readonly InterruptionCause[],
  year: number,
): Record<string, Partial<Importance>> {
  const total = downOf(together(causes));
  const downs = new Map<number, number>();
  for (const cause of causes)
    for (const event of cause.events) downs.set(event, (downs.get(event) ?? 0) + downOf(cause));
  const ranked = [...downs].filter(([, down]) => down > 0).sort(([, a], [, b]) => b - a);
  return byName(
    ranked.map(([event, down]) => [
      model.events[event].name,
      present({
        birnbaum: chanceOf(event) && Math.min(1, down / (chanceOf(event) ?? 1)),
        criticality: down / total,
        rrw: 1 / Math.max(0, 1 - down / total),
        downtimePerYear: down * year,
      }),
    ]),
  );
}
