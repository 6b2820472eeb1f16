import type { Throughput } from "../../../features/operations.js";
import {
  Capacities,
  DELAY,
  FAILURE,
  IN_SERVICE,
  NO_CREW,
  NO_PART,
  NO_UNIT,
  type PartNode,
  PLANNED,
  type PlantState,
  UNDETECTED,
} from "../../../flow/capacities.js";
import type { FlowNetwork } from "../../../flow/network.js";
import type { SimulationState } from "../simulation-state.js";
import { READY, type UnitState } from "../unit-state.js";

/** For each condition of a unit that is out. One that is out while it works is having a test. */
const causeByCondition = [PLANNED, UNDETECTED, DELAY, NO_PART, FAILURE, FAILURE, PLANNED];

const lineOf = (node: PartNode | undefined): PartNode[] => (node ? [node, ...lineOf(node.parent)] : []);

/** The capacities of a plant's links in one run, which follow its units. */
export class Plant implements PlantState {
  readonly capacities: Capacities;
  /** For each link. */
  readonly limits: number[];
  isStopped = false;
  /** The first unit to change in the latest instant that had one, and the one with which the system last stopped. */
  latest = NO_UNIT;
  stopper = NO_UNIT;
  /** Until the owner clears them: the flows may have changed, and the flow through a ramp may have stopped or begun. */
  hasChanged = false;
  hasTurned = false;
  /** The same for each link: some part of it has changed. */
  readonly isTouched: Uint8Array;
  readonly gates: NonNullable<PlantState["gates"]>;
  readonly #simulation: SimulationState;
  readonly #when: Throughput["when"];
  readonly #readersOf: readonly PartNode[][];
  /** The parts that can change with no change in any of their units. */
  readonly #polled: readonly PartNode[];
  readonly #stale: PartNode[] = [];
  #instant = -1;

  constructor(network: FlowNetwork, when: Throughput["when"], simulation: SimulationState) {
    const { layout, state, units } = simulation;
    [this.#simulation, this.#when] = [simulation, when];
    this.gates = {
      isSelected: (gate, entry) => state[layout.gates[gate].slots[entry]] === 1,
      isChangingOver: (gate) => state[layout.gates[gate].flag] === 1,
    };
    this.capacities = new Capacities(network, this);
    const { nodes, roots } = this.capacities;
    this.limits = roots.map(({ nominal }) => nominal);
    this.isTouched = new Uint8Array(roots.length);
    this.#readersOf = units.map(() => []);
    for (const node of nodes) {
      const { part } = node;
      if (part.kind === "ramp") for (const own of lineOf(node)) own.holdsRamp = true;
      if (part.kind !== "unit") continue;
      // A group may select another entry although this unit's capacity stays as it is.
      const readers = lineOf(node).filter((own) => own === node || own.part.kind === "standby");
      for (const unit of [part.unit, ...part.stoppedBy]) this.#readersOf[unit].push(...readers);
    }
    this.#polled = nodes.filter(({ part }) => {
      const gate = part.kind === "standby" ? layout.gates[part.gate ?? -1]?.gate : undefined;
      if (gate?.kind !== "standby") return part.kind === "system";
      return gate.isExclusive || gate.switchFailed !== undefined || gate.switchingTime !== undefined;
    });
  }

  causeOf(index: number): number {
    const unit = this.#simulation.units[index];
    if (unit.shownMode < 0) return unit.isOffDuty ? PLANNED : IN_SERVICE;
    return unit.condition === READY && unit.crews && !unit.hasCrew ? NO_CREW : causeByCondition[unit.condition];
  }

  /** Whose loss a unit's outage is. */
  culpritOf(unit: number): number {
    return this.#simulation.units[unit].leftOutBy ?? unit;
  }

  modeOf(unit: number): number {
    return this.#simulation.units[unit].shownMode;
  }

  isWaiting(unit: number): boolean {
    return this.#simulation.units[unit].isWaiting;
  }

  /** For a new run. */
  reset(): void {
    this.latest = this.stopper = NO_UNIT;
    this.isStopped = false;
    this.hasChanged = this.hasTurned = true;
    for (const node of this.capacities.nodes) {
      node.limit = Infinity;
      this.capacities.update(node);
    }
    this.capacities.roots.forEach(({ capacity }, link) => {
      this.limits[link] = capacity;
    });
  }

  noteChange({ index }: UnitState): void {
    const { instant } = this.#simulation;
    if (this.#instant !== instant) this.latest = this.culpritOf(index);
    this.#instant = instant;
    for (const node of this.#readersOf[index]) this.#stale.push(node);
  }

  /** Must follow every instant. */
  follow(isRestoring: boolean): void {
    const { circuit, culprit } = this.#simulation;
    if (this.#when !== undefined) {
      const isStopped = isRestoring || circuit.holds(this.#when);
      if (isStopped && !this.isStopped) this.stopper = culprit ? this.culpritOf(culprit.index) : this.latest;
      this.isStopped = isStopped;
    }
    for (let node = this.#stale.pop(); node; node = this.#stale.pop()) this.refresh(node);
    for (const node of this.#polled) this.refresh(node);
  }

  /** Brings a part up to date, and those that hold it. */
  refresh(start: PartNode): void {
    for (let node: PartNode | undefined = start; node; node = node.parent) {
      const wasShut = node.capacity === 0;
      if (!this.capacities.update(node)) return;
      this.isTouched[node.link] = 1;
      if ((node.holdsRamp || !node.parent) && wasShut !== (node.capacity === 0))
        this.hasChanged = this.hasTurned = true;
      if (node.parent || this.limits[node.link] === node.capacity) continue;
      this.limits[node.link] = node.capacity;
      this.hasChanged = true;
    }
  }
}
