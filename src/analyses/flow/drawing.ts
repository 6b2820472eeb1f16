import { copiesOf } from "../systems/compile/name-resolver.js";
import type { View } from "../views.js";
import type { CompiledFlow } from "./compile.js";
import { blockReader, flowNodes, type Named } from "./drawing-blocks.js";
import type { FlowInput } from "./schema.js";

export function flowDrawings(input: FlowInput, { compiler, root }: CompiledFlow): View[] {
  const read = blockReader((name): Named => {
    const target = compiler.names.resolve(name, root);
    if (target.kind === "logic") return target.logic;
    if (target.kind === "unknown") return { units: [name] };
    const { capacity, description } = target.definition.keys;
    return { units: copiesOf(target), capacity, description };
  });
  const links = input.links.map(({ from, to, via, capacity, rampUp, description }, index) => ({
    from,
    to,
    via: via === undefined ? undefined : read(via, [...root.path, index, "via"]),
    description,
    amounts: { capacity, rampUp },
  }));
  return [{ kind: "flow-diagram", title: "Flow diagram", nodes: flowNodes(input.nodes, links, input.demand), links }];
}
