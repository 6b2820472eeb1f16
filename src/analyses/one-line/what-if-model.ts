// The model behind the tables of a one-line. In it every element can fail, and can be taken out of service.
import { lazy } from "../../common/lazy.js";
import { exponential } from "../../math/distributions/weibull.js";
import type { UnitLiterals } from "../../system/model/builder.js";
import { OutputLogic } from "../../system/methods/cut-sets/output-logic.js";
import type { AnalysisContext } from "../analysis-type.js";
import { fixedTime } from "./compile/equipment.js";
import { type CompiledOneLine, compileOneLine, type PowerSystem } from "./compile/power-system.js";
import { type Connected, withJunctions } from "./network/network.js";
import { type SeriesGroup, seriesGroups } from "./network/series.js";

export interface WhatIfModel extends CompiledOneLine {
  /** For each load. */
  readonly logic: readonly (() => OutputLogic)[];
  /** The elements that are taken out together, with the event that they are. */
  readonly outages: readonly (SeriesGroup & { readonly event: number })[];
}

export function whatIfModel(system: PowerSystem, context: AnalysisContext): WhatIfModel {
  const network = withJunctions(system.network);
  const groups = seriesGroups(network).filter(({ elements }) => elements.some(({ kind }) => kind !== "load"));
  let units: UnitLiterals[] = [];
  const compiled = compileOneLine({ ...system, network }, {}, context, {
    perfectBehaviour: { kind: "timed", life: exponential(0), repair: fixedTime(1) },
    plannedOutages(equipment) {
      units = groups.map(({ elements: [element] }) =>
        equipment.addEvent(`${element.name} (taken out)`, 0, fixedTime(1), { element, role: "planned" }),
      );
      return new Map(
        groups.flatMap(({ elements }, at) => elements.map((own): [Connected, UnitLiterals] => [own, units[at]])),
      );
    },
  });
  const { model } = compiled;
  const eventOf = new Map(model.events.map(({ unit }, event) => [unit, event]));
  const logic = new Map(
    [...new Set(model.outputs.values())].map((top) => [top, lazy(() => new OutputLogic(model, top))]),
  );
  return {
    ...compiled,
    logic: [...model.outputs.values()].flatMap((top) => logic.get(top) ?? []),
    outages: groups.map((group, at) => ({ ...group, event: eventOf.get(units[at].index) ?? 0 })),
  };
}
