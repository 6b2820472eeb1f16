import { isRecord } from "../../../common/records.js";
import { constantRate } from "../../../math/distributions/create.js";
import type { Distribution, DistributionSpec } from "../../../math/distributions/distribution.js";
import type { LifeUnit } from "../../../schema/units.js";
import type { Behaviour } from "../../../system/model/unit.js";
import type { Cell, TableView } from "../../views.js";
import type { CommonCauseGroup } from "../schema/common-causes.js";
import { careEntries } from "../schema/component-care.js";
import type { Component, ComponentKeys } from "../schema/components.js";
import { maintenanceEntries } from "../schema/maintenance.js";

const short = (value: number): string => String(Number(value.toPrecision(5)));
const timeKeys = new Set(["scale", "location", "mean", "sd", "min", "max", "value"]);

/** "weibull (shape 2, scale 1000 h)" */
export function describeDistribution(spec: DistributionSpec, unit: string): string {
  if (spec.distribution === "mixture") {
    return `mixture of ${spec.parts.map(({ weight, of }) => `${short(weight)} ${describeDistribution(of, unit)}`).join(", ")}`;
  }
  if (spec.distribution === "competing")
    return `first of ${spec.of.map((cause) => describeDistribution(cause, unit)).join(", ")}`;
  const parameters = Object.entries(spec).flatMap(([key, value]: [string, number | string]) => {
    if (key === "distribution") return [];
    return typeof value === "number"
      ? `${key} ${short(value)}${timeKeys.has(key) ? ` ${unit}` : key === "rate" ? ` /${unit}` : ""}`
      : value;
  });
  return `${spec.distribution} (${parameters.join(", ")})`;
}

/** The keys that have no column of their own, with their values. */
function maintenanceWords(keys: ComponentKeys, unit: string): string | undefined {
  const words = (value: unknown): string => {
    if (!isRecord(value)) return typeof value === "number" ? short(value) : String(value);
    if ("distribution" in value) return describeDistribution(value as DistributionSpec, unit);
    return `(${Object.entries(value)
      .map(([key, inner]) => `${key} ${words(inner)}`)
      .join(", ")})`;
  };
  const given = Object.entries(keys).filter(([key]) => key in careEntries || key in maintenanceEntries);
  return given.map(([key, value]) => `${key} ${words(value)}`).join("; ") || undefined;
}

export function componentTable(components: readonly (readonly [string, Component])[], unit: LifeUnit): TableView {
  const rateCell = (life: Distribution): Cell => {
    const rate = constantRate(life);
    return rate === undefined ? describeDistribution(life.spec, unit.name) : { value: rate, format: "rate" };
  };
  const repairCell = (repair: Distribution | undefined): Cell => {
    if (!repair) return "never";
    return constantRate(repair) === undefined
      ? describeDistribution(repair.spec, unit.name)
      : { value: repair.mean, format: "time" };
  };
  const behaviourCells = (behaviour: Behaviour, { rate, mttr, unquantified }: ComponentKeys): Cell[] => {
    if (unquantified) return ["not known", undefined, undefined];
    if (behaviour.kind === "timed") return [rateCell(behaviour.life), undefined, repairCell(behaviour.repair)];
    if (behaviour.kind === "tested") return [behaviour.rate, undefined, 1 / behaviour.repairRate];
    return behaviour.kind === "fixed" ? [rate, behaviour.chance.down, mttr] : [];
  };
  return {
    kind: "table",
    title: "Components",
    columns: [
      { label: "Component" },
      { label: "Description" },
      { label: "Copies", format: "count" },
      { label: "Failure rate or life", format: "rate" },
      { label: "Probability", format: "probability" },
      { label: "Mean repair time", format: "time" },
      { label: "Test interval", format: "time" },
      { label: "Exposure", format: "time" },
      { label: "Upkeep" },
      { label: "Modes" },
      { label: "Capacity", format: "number" },
    ],
    rows: components.map(([name, { keys, behaviour, modes }]) => [
      name,
      keys.description,
      keys.count,
      ...behaviourCells(behaviour, keys),
      keys.test?.interval,
      keys.exposure,
      maintenanceWords(keys, unit.name),
      modes.map((mode) => `${mode.name} ${short(100 * mode.share)} %`).join(", ") || undefined,
      keys.capacity,
    ]),
  };
}

export function commonCauseTable(groups: readonly (readonly [string, CommonCauseGroup])[]): TableView {
  const factorsOf = ({ keys }: CommonCauseGroup): string => {
    if (keys.model === "beta-factor") return short(keys.beta);
    if (keys.model !== "binomial-failure-rate") return keys.factors.map(short).join(", ");
    return `shock ${short(keys.shock.value)}, failure given shock ${short(keys.failureGivenShock)}, lethal shock ${short(keys.lethalShock?.value ?? 0)}`;
  };
  return {
    kind: "table",
    title: "Common causes",
    columns: ["Group", "Description", "Members", "Model", "Factors"].map((label) => ({ label })),
    rows: groups.map(([name, group]) => [
      name,
      group.keys.description,
      group.members.join(", "),
      group.keys.model,
      factorsOf(group),
    ]),
  };
}
