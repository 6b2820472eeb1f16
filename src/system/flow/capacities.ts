// What each link can carry in a state of the units, and which of them it is short for.
import { type FlowNetwork, type FlowPart, peakDemand, type UnitPart } from "./network.js";

/** Why production is lost. `delay` is a component's wait before repair, and `undetected` a failure that is still hidden. */
export const lossCauses = [
  "failure",
  "undetected",
  "delay",
  "waitingForParts",
  "waitingForCrew",
  "planned",
  "rampUp",
  "capacity",
] as const;
export type LossCause = (typeof lossCauses)[number];
export const [IN_SERVICE, FAILURE, UNDETECTED, DELAY, NO_PART, NO_CREW, PLANNED, RAMP_UP, CAPACITY] = [
  -1, 0, 1, 2, 3, 4, 5, 6, 7,
];
/** Stands in for a unit where none is to blame. */
export const NO_UNIT = -1;

export interface PlantState {
  /** Why a unit is out of service, as a place in `lossCauses`. */
  causeOf(unit: number): number;
  modeOf(unit: number): number;
  isWaiting(unit: number): boolean;
  /** With none, the first entries that work run. */
  readonly gates?: { isSelected(gate: number, entry: number): boolean; isChangingOver(gate: number): boolean };
  /** Whether a `system` part is stopped. */
  readonly isStopped?: boolean;
}

export interface Blame {
  add(unit: number, cause: number, amount: number): void;
  /** For a part that is short although none of its own units is out. */
  addElsewhere(node: PartNode, amount: number): void;
}

/** Capacities closer than this share of the peak demand are equal. */
export const flowTolerance = 1e-9;

export class PartNode {
  readonly part: FlowPart;
  readonly parent: PartNode | undefined;
  readonly children: readonly PartNode[];
  readonly link: number;
  /** With every unit in service. */
  nominal = 0;
  capacity = 0;
  /** As a block diagram would count it. */
  isFailed = false;
  /** For a ramp: its limit now, and the unit whose return began it. */
  limit = Infinity;
  culprit = NO_UNIT;
  /** It is a ramp or has one inside it. */
  holdsRamp = false;

  constructor(part: FlowPart, parent: PartNode | undefined, link: number, all: PartNode[]) {
    [this.part, this.parent, this.link] = [part, parent, link];
    this.children = "parts" in part ? part.parts.map((inner) => new PartNode(inner, this, link, all)) : [];
    all.push(this);
  }
}

const allWell: PlantState = { causeOf: () => IN_SERVICE, modeOf: () => -1, isWaiting: () => false };

export class Capacities {
  /** One for each link. */
  readonly roots: readonly PartNode[];
  /** Each after those inside it. */
  readonly nodes: readonly PartNode[];
  readonly peak: number;
  readonly tolerance: number;
  #state = allWell;

  constructor(network: FlowNetwork, state: PlantState) {
    const nodes: PartNode[] = [];
    this.roots = network.links.map(({ part }, link) => new PartNode(part, undefined, link, nodes));
    this.nodes = nodes;
    this.peak = peakDemand(network);
    this.tolerance = flowTolerance * this.peak;
    for (const node of nodes) {
      this.update(node);
      if (node.part.kind === "unit" && node.part.role === "spare") node.capacity = 0;
      node.nominal = node.capacity;
    }
    this.#state = state;
  }

  /** Follows the state, given that the node's children do. True if it has changed. */
  update(node: PartNode): boolean {
    const { part, children, capacity: before, isFailed: wasFailed } = node;
    if (part.kind === "unit") this.#readUnit(node, part);
    else if (part.kind === "limit") node.capacity = part.capacity;
    else if (part.kind === "system") node.capacity = this.#state.isStopped ? 0 : Infinity;
    else if (part.kind === "ramp") node.capacity = Math.min(children[0].capacity, node.limit);
    else if (part.kind === "standby") this.#readStandby(node, part.need, part.gate);
    else {
      let least = Infinity;
      let sum = 0;
      let working = 0;
      for (const { capacity, isFailed } of children) {
        if (capacity < least) least = capacity;
        sum += capacity;
        if (!isFailed) working++;
      }
      node.isFailed = working < part.need;
      const isOutvoted = node.isFailed && part.need > 1 && sum === Infinity;
      node.capacity = part.kind === "series" ? least : isOutvoted ? 0 : sum;
    }
    return node.capacity !== before || node.isFailed !== wasFailed;
  }

  updateAll(node: PartNode): void {
    for (const child of node.children) this.updateAll(child);
    this.update(node);
  }

  /** What a part lacks. Capacity beyond the peak demand does not count, so that an oversized unit is blamed no more. */
  deficitOf(node: PartNode): number {
    const { part, capacity } = node;
    const isInStage = part.kind === "unit" && part.role !== undefined;
    if (isInStage && !node.isFailed) return 0;
    const deficit = Math.min(isInStage ? part.capacity : node.nominal, this.peak) - capacity;
    return deficit > this.tolerance ? deficit : 0;
  }

  /** Shares an amount among a part's units: in a series equally among the narrowest, and else by what each lacks. */
  blame(node: PartNode, amount: number, to: Blame): void {
    const { part, children } = node;
    if (part.kind === "unit") {
      const culprit = this.#culpritOf(part);
      if (culprit === NO_UNIT) to.addElsewhere(node, amount);
      else to.add(culprit, this.#state.causeOf(culprit), amount);
    } else if (part.kind === "ramp" && node.capacity < children[0].capacity) to.add(node.culprit, RAMP_UP, amount);
    else if (part.kind === "series") {
      const least = node.capacity + this.tolerance;
      let narrowest = 0;
      for (const child of children) if (child.capacity <= least) narrowest++;
      for (const child of children) if (child.capacity <= least) this.blame(child, amount / narrowest, to);
    } else {
      let total = 0;
      for (const child of children) total += this.deficitOf(child);
      if (total === 0) return to.addElsewhere(node, amount);
      for (const child of children) {
        const deficit = this.deficitOf(child);
        if (deficit > 0) this.blame(child, (amount * deficit) / total, to);
      }
    }
  }

  #culpritOf({ unit, stoppedBy }: UnitPart): number {
    for (const other of stoppedBy) if (this.#state.causeOf(other) !== IN_SERVICE) return other;
    return this.#state.causeOf(unit) === IN_SERVICE ? NO_UNIT : unit;
  }

  #readUnit(node: PartNode, part: UnitPart): void {
    const state = this.#state;
    const culprit = this.#culpritOf(part);
    node.isFailed = culprit !== NO_UNIT;
    if (!node.isFailed) node.capacity = part.role && state.isWaiting(part.unit) ? 0 : part.capacity;
    else if (culprit !== part.unit || part.degraded.length === 0 || state.causeOf(culprit) === PLANNED)
      node.capacity = 0;
    else node.capacity = part.role && state.isWaiting(part.unit) ? 0 : (part.degraded[state.modeOf(culprit)] ?? 0);
  }

  #readStandby(node: PartNode, need: number, gate: number | undefined): void {
    const { children } = node;
    const gates = gate === undefined ? undefined : this.#state.gates;
    const places = gates?.isChangingOver(gate ?? 0) ? need - 1 : need;
    let sum = 0;
    let running = 0;
    let isAnyPartial = false;
    for (let entry = 0; entry < children.length; entry++) {
      const { capacity, isFailed } = children[entry];
      if (isFailed) isAnyPartial ||= capacity > 0;
      else if (running < places && (!gates || gates.isSelected(gate ?? 0, entry))) {
        sum += capacity;
        running++;
      }
    }
    node.isFailed = running < need;
    if (node.isFailed && sum === Infinity) sum = 0;
    // Entries that have failed only in part make up the number, the largest first.
    if (isAnyPartial && running < places) {
      const partial = children.flatMap(({ capacity, isFailed }) => (isFailed ? capacity : [])).sort((a, b) => b - a);
      for (const capacity of partial.slice(0, places - running)) sum += capacity;
    }
    node.capacity = sum;
  }
}
