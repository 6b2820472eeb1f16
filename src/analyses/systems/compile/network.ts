import type { Path } from "../../../common/errors.js";
import { quote, suggest } from "../../../common/suggest.js";
import { FALSE, type Literal, not, TRUE } from "../../../solvers/logic/graph.js";
import { networkWorks } from "../../../system/model/network/connectivity.js";
import { type Network, reachableNodes } from "../../../system/model/network/network.js";
import { withoutCopyNumber } from "../../../system/model/unit.js";
import type { NetworkStructure, Structure } from "../schema/logic-types.js";
import { namesIn } from "./link-names.js";
import type { CompileSite } from "./site.js";

/** The nodes in the order that the links first name them. */
export const nodeNamesOf = ({ links }: NetworkStructure): string[] => [
  ...new Set(links.flatMap(({ from, to }) => [from, to])),
];

/** The source and then the targets, each with the keys where it is written. */
export function terminalsOf(network: NetworkStructure): { readonly name: string; readonly keys: Path }[] {
  const { source, target, terminals = [] } = network;
  return [
    ...(source === undefined ? [] : [{ name: source, keys: ["source"] }]),
    ...(target === undefined ? [] : [{ name: target, keys: ["target"] }]),
    ...(terminals === "all" ? nodeNamesOf(network) : terminals).map((name, index) => ({
      name,
      keys: ["terminals", index],
    })),
  ];
}

/** A node that has a component's name looks as if it fails with it. */
function warnOfPerfectNodes(written: NetworkStructure, path: Path, site: CompileSite): void {
  const alike = nodeNamesOf(written).filter((name) => site.isComponent(name) && !written.nodes?.has(name));
  if (alike.length === 0) return;
  const used = new Set(namesIn(written, path).map(({ name }) => withoutCopyNumber(name)));
  for (const name of alike.filter((node) => !used.has(node)))
    site.warn(
      path,
      `The node ${quote(name)} never fails, though a component has its name. To make it fail, add nodes: { ${name}: ${name} }.`,
    );
}

/** The literal for "this network has failed". */
export function compileNetwork(
  written: NetworkStructure,
  path: Path,
  site: CompileSite,
  compile: (part: Structure, path: Path) => Literal,
): Literal {
  const names = nodeNamesOf(written);
  const numbers = new Map(names.map((name, node) => [name, node]));
  const numberOf = (name: string, keys: Path): number => {
    const node = numbers.get(name);
    if (node === undefined)
      site.reject([...path, ...keys], `No link touches a node named ${quote(name)}.`, suggest(name, names));
    return node ?? -1;
  };
  const links = written.links.map(({ from, to, via, oneWay = false }, index) => ({
    from: numberOf(from, []),
    to: numberOf(to, []),
    works: via === undefined ? TRUE : not(compile(via, [...path, "links", index, "via"])),
    isOneWay: oneWay,
  }));
  const nodesWork = names.map(() => TRUE);
  for (const [name, part] of written.nodes ?? []) {
    const [node, failed] = [numberOf(name, ["nodes", name]), compile(part, [...path, "nodes", name])];
    if (node >= 0) nodesWork[node] = not(failed);
  }

  if (
    written.terminals === undefined
      ? written.source === undefined || written.target === undefined
      : written.target !== undefined
  ) {
    return site.reject(path, "A network needs a source and a target, or else terminals.");
  }
  if (written.source === undefined && written.links.some((link) => link.oneWay)) {
    return site.reject(
      [...path, "terminals"],
      "With one-way links it matters which terminal supplies the others.",
      "Name it as the source.",
    );
  }
  const terminals = terminalsOf(written);
  const [source, ...targets] = terminals.map(({ name, keys }) => numberOf(name, keys));
  if (source < 0 || targets.includes(-1)) return FALSE;
  if (targets.every((target) => target === source))
    return site.reject([...path, ...terminals[1].keys], "The source and the target are the same node.");

  warnOfPerfectNodes(written, path, site);
  const network: Network = { nodesWork, links, source, targets };
  const reachable = new Set(reachableNodes(network));
  const cutOff = terminals.find(({ name }) => !reachable.has(numberOf(name, [])));
  if (cutOff) {
    const message = `No path leads from ${quote(names[source])} to ${quote(cutOff.name)}, even with everything working.`;
    return site.reject(
      [...path, ...cutOff.keys],
      message,
      "Check the spelling of the nodes, and the direction of one-way links.",
    );
  }
  return site.isCheckOnly ? FALSE : not(networkWorks(site.graph, network, site.control));
}
