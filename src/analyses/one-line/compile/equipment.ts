// The elements of a one-line as units of the system model, with their crews, spare parts and planned outages.
import type { Path } from "../../../common/errors.js";
import { groupBy } from "../../../common/group-by.js";
import { present } from "../../../common/records.js";
import { inWords, quote } from "../../../common/suggest.js";
import { constantRate, createDistribution } from "../../../math/distributions/create.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import { exponential } from "../../../math/distributions/weibull.js";
import { FALSE, type Literal } from "../../../solvers/logic/graph.js";
import { mayBeHidden } from "../../../system/features/hidden-failure.js";
import type { UnitLiterals } from "../../../system/model/builder.js";
import type { SystemModel } from "../../../system/model/model.js";
import { type Behaviour, type Standby, type Unit, withoutCopyNumber } from "../../../system/model/unit.js";
import type { AnalysisContext } from "../../analysis-type.js";
import { SystemCompiler } from "../../systems/compile/system.js";
import type { Component } from "../../systems/schema/components.js";
import { unitsNamed } from "../network/elements.js";
import { type Connected, isConductor, type Network } from "../network/network.js";

/** The events of one element. */
export interface ElementEvents {
  /** It has failed with a short circuit, or has failed in any other way. */
  readonly short: Literal;
  readonly open: Literal;
  readonly battery: Literal;
}

/** What a unit of the model stands for, in a report. */
export interface Origin {
  readonly element: Connected;
  readonly role: "element" | "battery" | "planned" | "stuck" | "transfer";
}

export const fixedTime = (value: number): Distribution => createDistribution({ distribution: "fixed", value });

/** A conductor's failure is a short circuit and any other element's is not, unless its mode says otherwise. */
export const isShortCircuit = (element: Connected, mode: string | undefined): boolean =>
  isConductor(element) ? mode !== "open" : mode === "short";

export class Equipment extends SystemCompiler {
  readonly origins = new Map<number, Origin>();
  readonly #context: AnalysisContext;
  readonly #events: ElementEvents[] = [];
  readonly #perfect: Component | undefined;
  /** By each name that a list of units may use: of an element, of all its copies, and of the component that it is like. */
  readonly #byName = new Map<string, number[]>();

  /** An element with no failure data has no events, unless it is given a `perfectBehaviour`. */
  constructor({ elements }: Network, context: AnalysisContext, perfectBehaviour?: Behaviour) {
    super(context, false);
    this.#perfect = perfectBehaviour && {
      keys: {},
      behaviour: perfectBehaviour,
      modes: [],
      care: {},
      maintenanceOf: () => undefined,
    };
    this.#context = context;
    const copies = groupBy(elements, ({ writtenAs }) => writtenAs);
    // Of two failures in one instant a crew takes the earlier unit, and a failure to start follows its cause.
    for (const own of elements.toSorted((a, b) => Number(a.kind === "generator") - Number(b.kind === "generator")))
      this.#events[own.index] = {
        ...this.#failuresOf(own),
        battery: this.#batteryOf(own, copies.get(own.writtenAs) ?? []),
      };
  }

  eventsOf({ index }: Connected): ElementEvents {
    return this.#events[index];
  }

  /** A unit that is no item of equipment: it takes no crew and no spare part, so it must be added after those. */
  addEvent(name: string, rate: number, length: Distribution, origin: Origin, standby?: Standby): UnitLiterals {
    const literals = this.builder.addUnit({
      ...(standby && { standby }),
      name,
      behaviour: { kind: "timed", life: exponential(rate), repair: length },
      modes: [],
    });
    this.origins.set(literals.index, origin);
    return literals;
  }

  /** The event that an element is out for its preventive maintenance, if that takes time. */
  plannedOutageOf(element: Connected): UnitLiterals | undefined {
    const { duration, schedule, age } = element.component?.maintenanceOf(0, 1)?.preventive ?? {};
    if (!duration) return undefined;
    const period = Math.min(schedule?.every ?? Infinity, age === undefined ? Infinity : age + duration.mean);
    if (period <= duration.mean) element.report([], `The preventive maintenance of ${quote(element.name)} never ends.`);
    return this.addEvent(`${element.name} (planned)`, 1 / Math.abs(period - duration.mean), duration, {
      element,
      role: "planned",
    });
  }

  override unitsNamed(names: readonly string[], path: Path): number[] {
    const { scope } = this.#context;
    const units = names.flatMap((name, at) => {
      const common = scope.has("commonCauses", name)
        ? this.commonFailuresOf(name).map(({ index }) => index)
        : undefined;
      const own = this.#byName.get(name) ?? common;
      if (!own)
        this.#context.reject(
          [...path.slice(this.#context.path.length), at],
          `${quote(name)} is not an element of this one-line that can fail, nor the component of one.`,
          scope.suggestName(name, [], this.#byName.keys()),
        );
      return own;
    });
    return [...new Set(units)];
  }

  #add(name: string, component: Component, origin: Origin, names: readonly (string | undefined)[]): UnitLiterals {
    const literals = this.unitNamed(name, component);
    this.origins.set(literals.index, origin);
    for (const own of new Set([name, withoutCopyNumber(name), ...names]))
      if (own !== undefined) this.#byName.set(own, [...(this.#byName.get(own) ?? []), literals.index]);
    return literals;
  }

  #failuresOf(element: Connected): Omit<ElementEvents, "battery"> {
    const { name, component = this.#perfect, like, length } = element;
    if (!component) return { short: FALSE, open: FALSE };
    const { failed, modes, common = [] } = this.#add(name, component, { element, role: "element" }, [like]);
    if (common.length > 0 && length !== undefined)
      element.report(
        ["length"],
        "A member of a common-cause group takes no length.",
        "Multiply its component's rate by the length.",
      );
    if (modes.length === 0)
      return isConductor(element) ? { short: failed, open: FALSE } : { short: FALSE, open: failed };
    const names = component.modes.map((mode) => mode.name);
    const others = names.filter((mode) => mode !== "open" && mode !== "short");
    if (others.length > 0 && element.kind !== "source" && element.kind !== "generator")
      element.warn(
        [],
        `${inWords(others.map(quote), "and")} of ${quote(element.writtenAs)} ${others.length === 1 ? "is" : "are"} taken as ${isConductor(element) ? "a short circuit" : "an open circuit"}.`,
        "Name a mode open or short to say which it is.",
      );
    const [short, open] = [true, false].map((wanted) =>
      this.builder.graph.or([...modes, ...common].filter((_, at) => isShortCircuit(element, names[at]) === wanted)),
    );
    return { short, open };
  }

  /** Copies of a UPS have a copy of the battery each, or share one. */
  #batteryOf(element: Connected, copies: readonly Connected[]): Literal {
    const { component, units = [] } =
      (element.battery !== undefined && unitsNamed(element.battery, this.#context.scope)) || {};
    if (!component) return FALSE;
    if (units.length > 1 && units.length !== copies.length)
      element.report(
        ["battery"],
        `There are ${units.length} copies of this battery for ${copies.length} of the UPS.`,
        "Give each UPS one battery, or name one copy.",
      );
    return this.#add(units[copies.indexOf(element)] ?? units[0], component, { element, role: "battery" }, []).failed;
  }
}

/**
 * A planned outage is an event of its own, since it trips nothing. What is left of preventive maintenance is the renewal,
 * which makes no difference to a unit that does not age and hides no failure. Such a unit is serviced, and takes no part.
 */
export function withoutPlannedDowntime(model: SystemModel): SystemModel {
  const units = model.units.map((unit): Unit => {
    const { behaviour, standby, maintenance: { preventive, ...others } = {} } = unit;
    if (!preventive) return unit;
    const isAgeless =
      behaviour.kind === "timed" && behaviour.repair && !standby?.life && constantRate(behaviour.life) !== undefined;
    const matters = !isAgeless || mayBeHidden(unit);
    const maintenance = present({
      ...others,
      preventive: matters ? present({ ...preventive, duration: undefined }) : undefined,
    });
    return present({ ...unit, maintenance: Object.keys(maintenance).length > 0 ? maintenance : undefined });
  });
  return { ...model, units };
}
