// How a network stands after some of its elements have failed, for a drawing.
import type { AnalysisContext } from "../analysis-type.js";
import { momentaryLimitOf, powerSystemOf } from "./compile/power-system.js";
import { describeLoss, failuresOf, lossOf } from "./failure-effects.js";
import { type Connected, isSupply, isTie } from "./network/network.js";
import { withNetwork } from "./network/read-network.js";
import { standInsFor, switchingAfter } from "./network/switching.js";
import type { OneLineInput } from "./schema.js";
import { whatIfModel } from "./what-if-model.js";

export interface NetworkState {
  /** Elements: the breakers and fuses that open, those opened to isolate, the ties that then carry power, and generators. */
  readonly tripped: readonly string[];
  readonly isolated: readonly string[];
  readonly closed: readonly string[];
  readonly running: readonly string[];
  /** Buses that are normally live. */
  readonly darkAtOnce: readonly string[];
  readonly darkAfterSwitching: readonly string[];
  /** Only those that are affected. `battery` is a load that is lost only once a battery, or a store of fuel, is empty. */
  readonly loads: readonly {
    readonly name: string;
    readonly effect: "momentary" | "switching" | "repair" | "battery";
    readonly words: string;
  }[];
}

/** A name is that of an element, of one copy or of one mode. An element with modes fails in its first. */
export async function stateAfter(
  input: OneLineInput,
  failed: readonly string[],
  context: AnalysisContext,
): Promise<NetworkState> {
  const { value: system } = await withNetwork(input, context, (network) =>
    powerSystemOf(network, momentaryLimitOf(input, context)),
  );
  const { network, generators } = system;
  const whatIf = whatIfModel(system, context);
  const events = whatIf.model.events.flatMap(({ name, unit, mode = 0 }, event) => {
    const { element, role } = whatIf.origins.get(unit) ?? {};
    const isNamed =
      role === "element" && mode === 0 && failed.some((own) => own === element?.name || own === element?.writtenAs);
    return isNamed || failed.includes(name) ? event : [];
  });
  const failures = events.flatMap((event) => failuresOf(whatIf, event));
  const switching = switchingAfter(system, failures);
  const live = switching.live();
  const standIns = [
    ...new Set(network.loads.flatMap(({ inputs }) => inputs.flatMap((bus) => standInsFor(system, live, bus)))),
  ];
  const running = standIns.filter((own) => isSupply(own) && failures.every(({ element }) => element !== own));
  const namesOf = (elements: readonly Connected[]): string[] => elements.map(({ name }) => name);
  const darkIn = (buses: ReadonlyMap<number, unknown>): string[] =>
    network.buses.filter((_, bus) => generators.normal.has(bus) && !buses.has(bus));
  return {
    tripped: namesOf(switching.tripped),
    isolated: namesOf(switching.isolated),
    closed: namesOf(standIns.filter(isTie)),
    running: namesOf(running),
    darkAtOnce: darkIn(switching.liveAtOnce()),
    darkAfterSwitching: darkIn(live),
    loads: network.loads.flatMap((load, at) => {
      const loss = lossOf(whatIf.logic[at](), events);
      const own = loss && describeLoss(system, switching, load, loss, undefined, context.scope.unit);
      return own ? { name: load.name, effect: own.after ? "battery" : own.effect, words: own.description } : [];
    }),
  };
}
