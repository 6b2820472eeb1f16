import { groupBy } from "../../common/group-by.js";
import { Heap } from "../../common/heap.js";
import { exponential } from "../../math/distributions/weibull.js";
import { type Literal, nodeOf, not } from "../../solvers/logic/graph.js";
import { countReaders, negatedVariables } from "../../solvers/logic/traverse.js";
import { mayBeHidden } from "../features/hidden-failure.js";
import { LogicBuilder } from "../model/builder.js";
import { partOfModel } from "../model/copy.js";
import type { IndependentModel, SystemModel } from "../model/model.js";
import { staysDown } from "../model/properties.js";
import { dynamicGateOf } from "../model/traverse.js";
import { type Unit, withoutCopyNumber } from "../model/unit.js";
import { DependencyGroups, itemsUnder, tiesEverything } from "./dependency-groups.js";

/** A system as independent units, some of which stand for whole modules of dependent ones. */
export interface Reduced {
  readonly model: IndependentModel;
  /** The module behind each unit that stands for one. */
  readonly modules: ReadonlyMap<number, SystemModel>;
  /** Undefined for a part of the logic that lies inside a module. */
  readonly literalOf: (literal: Literal) => Literal | undefined;
}

/** The lowest node through which all the effect of some items passes, and for an AND, the inputs that carry it. */
interface ModuleRoot {
  readonly node: number;
  readonly inputs?: readonly Literal[];
}

const componentOf = ({ name }: Unit): string => withoutCopyNumber(name);
const mostNamed = 8;

/** Its name is a key of results, so copies that are spread over several modules keep their numbers. */
function standIn(module: SystemModel, copies: ReadonlyMap<string, readonly Unit[]>): Unit {
  const names = [...groupBy(module.units, componentOf)].flatMap(([component, own]) =>
    own.length === copies.get(component)?.length ? [component] : own.map(({ name }) => name),
  );
  const life = exponential(1);
  return {
    name: `[${names.slice(0, mostNamed).join(", ")}${names.length > mostNamed ? `, ${names.length - mostNamed} more` : ""}]`,
    // Its curve is the module's own; this says only whether it can come back up.
    behaviour: { kind: "timed", life, repair: staysDown(module) ? undefined : life },
    modes: [],
  };
}

function findRoots(model: SystemModel, groups: DependencyGroups): Map<number, ModuleRoot> {
  const { gates } = model.logic.graph;
  const readers = countReaders(model.logic);
  const parents = gates.map((): number[] => []);
  const variables = new Map<number, number[]>();
  gates.forEach((gate, node) => {
    if (readers[node] === 0) return;
    for (const input of gate.inputs) parents[nodeOf(input)].push(node);
    if (gate.kind !== "variable") return;
    const item = gate.parameter < 0 ? model.units.length + ~gate.parameter : model.events[gate.parameter].unit;
    variables.set(item, [...(variables.get(item) ?? []), node]);
  });
  const moduleRootOf = (nodes: readonly number[]): ModuleRoot => {
    const [touched, lowestFirst] = [new Set(nodes), new Heap<number>()];
    for (const node of touched) lowestFirst.push(node, -node);
    let node = lowestFirst.pop() ?? 0;
    for (; lowestFirst.size > 0; node = lowestFirst.pop() ?? 0)
      for (const parent of parents[node])
        if (touched.size < touched.add(parent).size) lowestFirst.push(parent, -parent);
    return {
      node,
      inputs: gates[node].kind === "and" ? gates[node].inputs.filter((input) => touched.has(nodeOf(input))) : undefined,
    };
  };
  // All that lies under a module's root joins its group, which may move that root up.
  for (;;) {
    const [sets, roots] = [groups.sets(), new Map<number, ModuleRoot>()];
    for (const root of new Set([...groups.dependent].map((item) => groups.rootOf(item)))) {
      const nodes = (sets.get(root) ?? []).flatMap((item) => variables.get(item) ?? []);
      if (nodes.length > 0) roots.set(root, moduleRootOf(nodes));
    }
    for (const [root, { node, inputs }] of roots) groups.join([root, ...itemsUnder(model, inputs ?? [2 * node])]);
    if (groups.sets().size === sets.size) return new Map([...roots].map(([group, own]) => [groups.rootOf(group), own]));
  }
}

/** With `isWhole`, or where the state of the system bears on every unit, there is one module. */
export function splitIntoModules(model: SystemModel, isWhole: boolean): Reduced {
  const { logic } = model;
  const builder = new LogicBuilder();
  const modules = new Map<number, SystemModel>();
  let count = 0;
  const byComponent = groupBy(model.units, componentOf);
  const addModule = (module: SystemModel): Literal => {
    modules.set(count++, module);
    return builder.addUnit(standIn(module, byComponent)).failed;
  };
  if (isWhole || tiesEverything(model) || model.units.some(mayBeHidden)) {
    const top = addModule(model);
    return { model: builder.build(top), modules, literalOf: (literal) => (literal === logic.top ? top : undefined) };
  }

  const groups = new DependencyGroups(model);
  const roots = findRoots(model, groups);
  const sets = groups.sets();
  const isTied = new Set([...groups.dependent].map((item) => groups.rootOf(item)));
  const own = model.units.map((unit, index) => (isTied.has(groups.rootOf(index)) ? undefined : builder.addUnit(unit)));
  count = own.filter((literals) => literals).length;
  const copies = new Map<number, Literal>([[0, 0]]);
  /** For an AND: the inputs that modules have taken, and what stands in their place. */
  const taken = new Map<number, { inputs: Set<Literal>; standIns: Literal[] }>();
  for (const [root, { node, inputs }] of roots) {
    const items = sets.get(root) ?? [];
    // The module's value is the negation of `opposite`, unless it is the other way up that failures make true.
    const opposite = partOfModel(model, items, (inputs ?? [2 * node]).map(not));
    const upright = { ...opposite, logic: { ...opposite.logic, top: not(opposite.logic.top) } };
    const value =
      negatedVariables(upright.logic).size <= negatedVariables(opposite.logic).size
        ? addModule(upright)
        : not(addModule(opposite));
    if (!inputs) copies.set(node, value);
    else {
      const entry = taken.get(node) ?? { inputs: new Set(), standIns: [] };
      for (const input of inputs) entry.inputs.add(input);
      entry.standIns.push(value);
      taken.set(node, entry);
    }
  }
  const literalOf = (literal: Literal): Literal | undefined => {
    const copy = copies.get(nodeOf(literal));
    return copy === undefined ? undefined : copy ^ (literal & 1);
  };
  logic.graph.gates.forEach((gate, node) => {
    if (copies.has(node) || dynamicGateOf(gate) !== undefined) return;
    const event = gate.kind === "variable" ? model.events[gate.parameter] : undefined;
    const inputs = [
      ...gate.inputs.filter((input) => !taken.get(node)?.inputs.has(input)).map(literalOf),
      ...(taken.get(node)?.standIns ?? []),
    ];
    const literals = event && own[event.unit];
    if (literals) copies.set(node, event.mode === undefined ? literals.failed : literals.modes[event.mode]);
    else if (!event && inputs.every((input) => input !== undefined)) copies.set(node, builder.graph.copy(gate, inputs));
  });
  const top = literalOf(logic.top);
  if (top === undefined) throw new Error("The top lies inside a module.");
  return { model: builder.build(top), modules, literalOf };
}
