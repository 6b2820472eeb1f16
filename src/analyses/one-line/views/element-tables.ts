// The tables of a one-line that have a row for each element.
import { groupBy } from "../../../common/group-by.js";
import { someOf } from "../../../common/suggest.js";
import { constantRate } from "../../../math/distributions/create.js";
import type { Cell, TableView } from "../../views.js";
import { busesOf, type Connected, type Network } from "../network/network.js";
import type { Maintainability, OneLineResult } from "../result.js";

export function effectsTable({ failureEffects }: OneLineResult): TableView[] {
  const rows = Object.entries(failureEffects ?? {}).flatMap(
    ([name, { failure, failuresPerYear, trips, isolatedBy, effects }]) => {
      const first: Cell[] = [name, failure, failuresPerYear, someOf(trips), someOf(isolatedBy)];
      if (effects.length === 0) return [[...first, "none", undefined]];
      return effects.map(({ loads, description }, at) => [
        ...(at === 0 ? first : [name, ...first.slice(1).fill(undefined)]),
        someOf(loads, 12),
        description,
      ]);
    },
  );
  const columns = [
    { label: "Element" },
    { label: "Failure" },
    { label: "A year", format: "number" as const },
    ...["Trips", "Isolated by", "Loads lost", "When they come back"].map((label) => ({ label })),
  ];
  return rows.length === 0 ? [] : [{ kind: "table", title: "Effect of each failure by itself", columns, rows }];
}

function riskCells(risks: NonNullable<Maintainability["risk"]>): Cell[] {
  const ranked = Object.entries(risks).sort(
    ([, a], [, b]) => (b.timesNormal ?? Infinity) - (a.timesNormal ?? Infinity),
  );
  if (ranked.length === 0) return ["none"];
  const [[, worst]] = ranked;
  const names = ranked.filter(([, own]) => own.failuresPerYear === worst.failuresPerYear).map(([name]) => name);
  const roughly = (value: number | undefined, format: "number" | "probability"): Cell =>
    value && { value: Number(value.toPrecision(2)), format, isApproximate: true };
  return [
    someOf(names, 3),
    roughly(worst.failuresPerYear, "number"),
    roughly(worst.timesNormal, "number"),
    roughly(worst.chance, "probability"),
  ];
}

export function maintainabilityTable({ maintainability }: OneLineResult): TableView[] {
  const groups = groupBy(Object.entries(maintainability ?? {}), ([name, own]) =>
    JSON.stringify([name, ...own.takenOutWith].sort()),
  );
  const rows = [...groups.values()].map((group) => {
    const longest = (own: Maintainability): number =>
      Math.max(0, ...Object.values(own.risk ?? {}).map(({ chance = 0 }) => chance));
    const [[, { interrupts, risk }]] = group.toSorted(([, a], [, b]) => longest(b) - longest(a));
    return [someOf(group.map(([name]) => name)), someOf(interrupts, 12) || "none", ...(risk ? riskCells(risk) : [])];
  });
  const columns = [
    ...["Taken out", "Loads interrupted", "Loads whose risk rises most"].map((label) => ({ label })),
    ...["Their interruptions, as a yearly rate", "Times normal"].map((label) => ({ label, format: "number" as const })),
    { label: "Chance during the planned work", format: "probability" as const },
  ];
  const note =
    "Elements in series are out together. A breaker or switch is taken to be withdrawable, so that its buses stay live.";
  return rows.length === 0
    ? []
    : [{ kind: "table", title: "Risk while each element is out of service", columns, rows, note }];
}

function settingsOf(own: Connected, time: (value: number) => string): string {
  const times = {
    "switching time": own.switchingTime,
    "start time": own.startTime,
    fuel: own.fuel,
    "ride-through": own.rideThrough,
    recharge: own.recharge,
  };
  const plain = {
    like: own.like,
    length: own.length,
    battery: own.battery,
    customers: own.customers,
    priority: own.priority,
  };
  return [
    own.normally === "open" && "normally open",
    own.oneWay && "one way",
    own.bypass && "static bypass",
    own.transition && `${own.transition} transition`,
    own.failsToOpen && `fails to open ${Number((100 * own.failsToOpen).toPrecision(4))} %`,
    own.failsToTransfer && `fails to transfer ${Number((100 * own.failsToTransfer).toPrecision(4))} %`,
    ...Object.entries(times).map(([key, value]) => value !== undefined && `${key} ${time(value)}`),
    ...Object.entries(plain).map(([key, value]) => value !== undefined && `${key} ${value}`),
    ...Object.entries(own.costs ?? {}).map(([key, value]) => `cost of ${key} ${value}`),
  ]
    .filter(Boolean)
    .join(", ");
}

export function elementTable({ elements, buses }: Network, time: (value: number) => string): TableView {
  const rows = elements.map((own): Cell[] => {
    const behaviour = own.component?.behaviour;
    const [rate, repair] = behaviour?.kind === "timed" ? [constantRate(behaviour.life), behaviour.repair?.mean] : [];
    const data = own.component ? (rate ?? "see Components") : own.kind === "load" ? undefined : "perfect";
    return [
      own.name,
      own.kind,
      own.description,
      busesOf(own)
        .map((bus) => buses[bus])
        .join(", "),
      data,
      repair,
      own.rating,
      own.power,
      settingsOf(own, time),
    ];
  });
  const columns = [
    ...["Element", "Kind", "Description", "Buses"].map((label) => ({ label })),
    { label: "Failure rate", format: "rate" as const },
    { label: "Mean repair time", format: "time" as const },
    ...["Rating", "Power"].map((label) => ({ label, format: "number" as const })),
    { label: "Settings" },
  ];
  return { kind: "table", title: "Elements", columns, rows };
}
