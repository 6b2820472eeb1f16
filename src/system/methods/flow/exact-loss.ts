// The mean shortfall of a plant with no buffer, and whose it is, from the chances of the states of its groups of units.
import { CalculationError } from "../../../common/errors.js";
import type { Budget } from "../../../solvers/bdd/node-table.js";
import { CAPACITY, Capacities, NO_UNIT, type PartNode } from "../../flow/capacities.js";
import { LossAccounts } from "../../flow/loss-accounts.js";
import { type FlowNetwork, partsUnder } from "../../flow/network.js";
import { addTo, LevelAlgebra, type Levels } from "./levels.js";
import { Mesh } from "./mesh.js";
import { TrialState, type UnitGroup } from "./unit-groups.js";

const isCombined = ({ part }: PartNode): boolean => part.kind === "series" || part.kind === "parallel";

/**
 * Levels are combined from the units up, and the loss is passed back down. A group that several parts depend on is
 * taken state by state at the lowest part that holds them all, under which they are then independent.
 */
export class ExactLoss {
  /** False once some loss has been shared out only roughly. */
  isComplete = true;
  readonly #groups: readonly UnitGroup[];
  readonly #state: TrialState;
  readonly #capacities: Capacities;
  readonly #algebra: LevelAlgebra;
  readonly #mesh: Mesh;
  readonly #budget: Budget;
  /** The groups that are taken state by state at each part, or at undefined for the whole network. */
  readonly #groupsAt = new Map<PartNode | undefined, number[]>();
  /** The parts that depend on a group which is taken higher up. The others are solved once. */
  readonly #isOpen = new Set<PartNode>();
  readonly #solved = new Map<PartNode, Levels>();
  readonly #owed = new Map<PartNode, Levels>();
  #chances: readonly ArrayLike<number>[] = [];

  constructor(network: FlowNetwork, groups: readonly UnitGroup[], units: number, budget: Budget) {
    [this.#groups, this.#budget, this.#state] = [groups, budget, new TrialState(units)];
    this.#capacities = new Capacities(network, this.#state);
    const { roots, peak } = this.#capacities;
    this.#algebra = new LevelAlgebra(peak, budget);
    this.#mesh = new Mesh(
      network,
      roots.map((root) => this.#nominalOf(root)),
      budget,
    );

    const groupOf = new Map(groups.flatMap((own, group) => own.units.map((unit) => [unit, group])));
    const users = groups.map((): (readonly PartNode[])[] => []);
    const visit = (node: PartNode, above: readonly PartNode[]): void => {
      const path = [...above, node];
      if (isCombined(node)) return node.children.forEach((child) => visit(child, path));
      const used = partsUnder(node.part).flatMap((part) =>
        part.kind === "unit" ? [part.unit, ...part.stoppedBy] : [],
      );
      for (const group of new Set(used.map((unit) => groupOf.get(unit) ?? 0))) users[group].push(path);
    };
    for (const root of roots) visit(root, []);
    users.forEach((paths, group) => {
      if (paths.length === 0) return;
      const shared = paths[0].filter((node, depth) => paths.every((path) => path[depth] === node));
      this.#groupsAt.set(shared.at(-1), [...(this.#groupsAt.get(shared.at(-1)) ?? []), group]);
      for (const path of paths) for (const node of path.slice(shared.length)) this.#isOpen.add(node);
    });
  }

  /** The mean shortfall for each unit of time, given the chances of each group's states. */
  solve(chances: readonly ArrayLike<number>[], demand: number): LossAccounts {
    const { roots, nodes } = this.#capacities;
    const accounts = new LossAccounts(this.#state.causes.length);
    this.#chances = chances;
    this.#solved.clear();
    this.#owed.clear();
    this.#eachCase(undefined, (chance) => {
      const { unavoidable, losses, isComplete } = this.#mesh.solve(
        roots.map((root) => this.#levelsOf(root)),
        demand,
      );
      this.isComplete &&= isComplete;
      accounts.add(NO_UNIT, CAPACITY, chance * unavoidable);
      roots.forEach((root, link) => this.#charge(root, losses[link], chance, accounts));
    });
    for (const node of nodes.toReversed()) {
      const owed = this.#owed.get(node);
      if (owed) this.#share(node, owed, 1, accounts);
    }
    return accounts;
  }

  #nominalOf({ nominal }: PartNode): number {
    return this.#algebra.level(nominal);
  }

  #votesOf({ part, nominal }: PartNode): number {
    return part.kind === "parallel" && nominal === Infinity ? part.need : 1;
  }

  #eachCase(node: PartNode | undefined, visit: (chance: number) => void): void {
    const groups = this.#groupsAt.get(node) ?? [];
    this.#budget.spend(groups.reduce((product, group) => product * this.#chances[group].length, 4));
    const from = (at: number, chance: number): void => {
      if (at === groups.length) return visit(chance);
      const chances = this.#chances[groups[at]];
      for (let state = 0; state < chances.length; state++) {
        if (!(chances[state] > 0)) continue;
        this.#groups[groups[at]].enter(state, this.#state);
        from(at + 1, chance * chances[state]);
      }
    };
    from(0, 1);
  }

  #levelNow(node: PartNode): number {
    this.#capacities.updateAll(node);
    const level = this.#algebra.level(node.capacity);
    if (level > this.#nominalOf(node))
      throw new CalculationError("A spare is larger than the unit that it stands in for.");
    return level;
  }

  #levelsOf(node: PartNode): Levels {
    const known = this.#solved.get(node);
    if (known) return known;
    const levels: Levels = new Map();
    this.#eachCase(node, (chance) => {
      if (!isCombined(node)) return addTo(levels, this.#levelNow(node), chance);
      const parts = node.children.map((child) => this.#levelsOf(child));
      const own =
        node.part.kind === "series" ? this.#algebra.series(parts) : this.#algebra.sum(parts, this.#votesOf(node));
      for (const [level, share] of own) addTo(levels, level, chance * share);
    });
    if (!this.#isOpen.has(node)) this.#solved.set(node, levels);
    return levels;
  }

  #charge(node: PartNode, losses: Levels, weight: number, accounts: LossAccounts): void {
    if (losses.size === 0) return;
    if (this.#isOpen.has(node)) return this.#share(node, losses, weight, accounts);
    const owed: Levels = this.#owed.get(node) ?? new Map();
    for (const [level, loss] of losses) addTo(owed, level, weight * loss);
    this.#owed.set(node, owed);
  }

  #share(node: PartNode, losses: Levels, weight: number, accounts: LossAccounts): void {
    const { children } = node;
    this.#eachCase(node, (chance) => {
      if (!isCombined(node)) {
        const loss = losses.get(this.#levelNow(node));
        return loss ? this.#capacities.blame(node, weight * chance * loss, accounts) : undefined;
      }
      const parts = children.map((child) => this.#levelsOf(child));
      const shares =
        node.part.kind === "series"
          ? this.#algebra.shareSeries(parts, losses)
          : this.#algebra.shareSum(
              parts,
              children.map((child) => this.#nominalOf(child)),
              this.#votesOf(node),
              losses,
            );
      children.forEach((child, at) => this.#charge(child, shares[at], weight * chance, accounts));
    });
  }
}
