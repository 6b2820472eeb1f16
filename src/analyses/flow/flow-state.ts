// How a plant flows from the moment that some units fail, for drawings and for trying failures in the workbench.
import { byName, present } from "../../common/records.js";
import { Capacities, FAILURE, IN_SERVICE, type PlantState } from "../../system/flow/capacities.js";
import { CAN_DRAW, CAN_FILL, Dispatcher } from "../../system/flow/dispatch.js";
import { peakDemand } from "../../system/flow/network.js";
import type { SystemModel } from "../../system/model/model.js";
import { type Unit, withoutCopyNumber } from "../../system/model/unit.js";
import { selectFirstInputs, updateLogic } from "../../system/semantics/gate-logic.js";
import { layOut } from "../../system/semantics/layout.js";
import { blankSnapshot, conditionOf, READY } from "../../system/semantics/snapshot.js";
import type { AnalysisContext } from "../analysis-type.js";
import { type CompiledFlow, compileFlow } from "./compile.js";
import type { FlowInput } from "./schema.js";

export interface LinkState {
  readonly flow: number;
  /** Now, and with every unit in service. Infinity where there is no limit. */
  readonly capacity: number;
  readonly nominal: number;
}

export interface BufferState {
  /** `fills` means that it is full, and that spare capacity would fill it if it were not. */
  readonly trend: "drains" | "fills" | "holds";
  /** How fast its level falls, or would rise. */
  readonly rate: number;
  /** The time from the failures until it is empty, if it ever is. It may begin to drain only when another is empty. */
  readonly lasts?: number;
}

export interface FlowState {
  /** The peak, where it changes by period. */
  readonly demand: number;
  /** While the buffers are still full, and once those that drain are empty. */
  readonly delivery: number;
  readonly finalDelivery: number;
  /** In the order of the study's links. Where the flow could take several ways, this is one of them. */
  readonly links: readonly LinkState[];
  readonly buffers: Readonly<Record<string, BufferState>>;
}

/** The mode in which a unit has failed; -1 if it has failed outright, and undefined if it is not named. */
function failureOf({ name, modes }: Unit, failed: ReadonlySet<string>): number | undefined {
  const names = [name, withoutCopyNumber(name)];
  if (names.some((own) => failed.has(own))) return -1;
  const mode = modes.findIndex((one) => names.some((own) => failed.has(`${own}.${one.name}`)));
  return mode < 0 ? undefined : mode;
}

/** Which entries the standby groups run once any changeover is done. A shared spare or a failed switch decides that too. */
function selectionsIn(model: SystemModel, modes: readonly (number | undefined)[]): PlantState["gates"] {
  const layout = layOut(model);
  const now = blankSnapshot(layout);
  selectFirstInputs(layout, now.state);
  modes.forEach((mode, unit) => {
    if (mode !== undefined) now.state[layout.units[unit].condition] = conditionOf(Math.max(0, mode), READY);
  });
  updateLogic(layout, undefined, now);
  return { isSelected: (gate, entry) => now.state[layout.gates[gate].slots[entry]] === 1, isChangingOver: () => false };
}

/** The same for a network that is compiled already. */
export function stateOfCompiled(
  { compiler, network }: CompiledFlow,
  written: number,
  failed: readonly string[],
): FlowState {
  const names = new Set(failed);
  const modes = compiler.builder.units.map((unit) => failureOf(unit, names));
  const capacities = new Capacities(network, {
    causeOf: (unit) => (modes[unit] === undefined ? IN_SERVICE : FAILURE),
    modeOf: (unit) => modes[unit] ?? -1,
    isWaiting: () => false,
    gates: selectionsIn(compiler.builder.draft(), modes),
  });
  for (const node of capacities.nodes) capacities.update(node);
  const limits = capacities.roots.map(({ capacity }) => capacity);
  const { buffers } = network;
  const [dispatcher, demand] = [new Dispatcher(network), peakDemand(network)];
  const levels = buffers.map(({ volume }) => volume);
  const allowed = (): number[] =>
    levels.map((level, at) => (level > 0 ? CAN_DRAW : 0) | (level < buffers[at].volume ? CAN_FILL : 0));

  const refills = buffers.map(
    (_, at) => dispatcher.solve(limits, demand, allowed().with(at, CAN_DRAW | CAN_FILL)).rates[at],
  );
  const first = dispatcher.solve(limits, demand, allowed());
  const links = capacities.roots
    .slice(0, written)
    .map(({ capacity, nominal }, link) => ({ flow: dispatcher.graph.flowIn(link), capacity, nominal }));
  const lasts: (number | undefined)[] = [];
  let [flows, time] = [first, 0];
  for (let round = 0; round < 10 * buffers.length && flows.rates.some((rate) => rate < 0); round++) {
    const { rates } = flows;
    const left = rates.map((rate, at) =>
      rate === 0 ? Infinity : ((rate < 0 ? 0 : buffers[at].volume) - levels[at]) / rate,
    );
    const step = Math.min(...left);
    time += step;
    rates.forEach((rate, at) => {
      levels[at] = left[at] > step ? levels[at] + rate * step : rate < 0 ? 0 : buffers[at].volume;
      if (rate < 0 && levels[at] === 0) lasts[at] ??= time;
    });
    flows = dispatcher.solve(limits, demand, allowed());
  }
  const stateOf = (at: number): BufferState => {
    const rate = first.rates[at] || Math.max(0, refills[at]);
    return present({
      trend: rate < 0 ? "drains" : rate > 0 ? "fills" : "holds",
      rate: Math.abs(rate),
      lasts: lasts[at],
    });
  };
  return {
    demand,
    delivery: first.delivery,
    finalDelivery: flows.delivery,
    links,
    buffers: byName(buffers.map(({ name }, at) => [name, stateOf(at)])),
  };
}

/**
 * `failed` names units (`pump#2`), all copies of a component (`pump`), modes (`pump#2.worn`), common failures or
 * turnarounds. Spares take over, and buffers are full. Undefined if the input cannot be compiled yet.
 */
export function flowState(
  input: FlowInput,
  failed: readonly string[],
  context: AnalysisContext,
): FlowState | undefined {
  const compiled = compileFlow(input, context, true);
  return compiled && stateOfCompiled(compiled, input.links.length, failed);
}
