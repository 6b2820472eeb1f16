// Plants that are solved as they are written, but are seldom what was meant.
import { quote } from "../../common/suggest.js";
import { Capacities, IN_SERVICE } from "../../system/flow/capacities.js";
import { CAN_FILL, Dispatcher } from "../../system/flow/dispatch.js";
import { type FlowNetwork, meanDemand, partsOf } from "../../system/flow/network.js";
import { policiesOf, type SystemModel } from "../../system/model/model.js";
import type { Unit } from "../../system/model/unit.js";
import type { AnalysisContext } from "../analysis-type.js";
import { formatNumber } from "../numbers.js";
import { namesOf } from "../systems/compile/cautions.js";
import type { FlowInput } from "./schema.js";

const isPriced = ({ repairCost, maintenance }: Unit): boolean =>
  Boolean(
    repairCost ||
      maintenance?.preventive?.cost ||
      maintenance?.inspection?.cost ||
      maintenance?.inspection?.remedy.cost,
  );

export function warnOfPlant(
  model: SystemModel,
  network: FlowNetwork,
  input: FlowInput,
  { scope, path }: AnalysisContext,
): void {
  const { roots, peak, tolerance } = new Capacities(network, {
    causeOf: () => IN_SERVICE,
    modeOf: () => -1,
    isWaiting: () => false,
  });
  const [nominals, dispatcher] = [roots.map(({ nominal }) => nominal), new Dispatcher(network)];
  const [empty, mean] = [network.buffers.map(() => 0), meanDemand(network)];
  const { delivery } = dispatcher.solve(nominals, peak, empty);
  if (delivery < mean - tolerance)
    scope.warn(
      [...path, "demand"],
      `With everything working the plant delivers only ${formatNumber(delivery)}, which is less than the ${network.demand.length > 1 ? "mean " : ""}demand of ${formatNumber(mean)}.`,
    );
  else {
    const lowest = Math.min(...network.demand.map(({ rate }) => rate));
    network.buffers.forEach(({ name, volume }, at) => {
      if (volume > 0 && dispatcher.solve(nominals, lowest, empty.with(at, CAN_FILL)).rates[at] === 0)
        scope.warn(
          [...path, "nodes", name],
          `No capacity is left over to refill ${quote(name)}, unless what it feeds is out of service.`,
        );
    });
  }

  const parts = partsOf(network);
  const rated = parts.flatMap((part) => (part.kind === "unit" && part.capacity < Infinity ? part.unit : []));
  if (rated.length === 0 && model.units.length > 0 && input.links.every(({ capacity }) => capacity === undefined))
    scope.warn(path, "No component here has a capacity, so each carries any flow while it works. Give them capacity.");
  const priced = [
    ...(model.units.some(isPriced) ? [namesOf(model.units.filter(isPriced))] : []),
    ...network.buffers.flatMap(({ name, cost }) => (cost > 0 ? quote(name) : [])),
    ...policiesOf(model, "spare-pool").flatMap(({ name, holdingCost, orderCost }) =>
      holdingCost + orderCost > 0 ? quote(name) : [],
    ),
  ];
  if (input.costs && !input.times?.length && priced.length > 0)
    scope.warn(
      [...path, "costs"],
      `The long run prices only lost production. For the costs of ${priced[0]}, give times.`,
    );
}
