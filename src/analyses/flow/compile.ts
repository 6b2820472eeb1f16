// Turns a flow network into the one system model: its units and their logic, and what the links carry.
import { BathtubError } from "../../common/errors.js";
import { quote, suggest } from "../../common/suggest.js";
import type { Literal } from "../../solvers/logic/graph.js";
import {
  type Buffer,
  DELIVERY,
  type FlowNetwork,
  type FlowPart,
  joined,
  type Link,
  limitOf,
  reachedFrom,
  SUPPLY,
} from "../../system/flow/network.js";
import type { AnalysisContext } from "../analysis-type.js";
import type { NamedLogic } from "../systems/compile/name-resolver.js";
import { SystemCompiler } from "../systems/compile/system.js";
import type { Structure } from "../systems/schema/logic-types.js";
import type { FlowInput } from "./schema.js";
import { addTurnarounds } from "./turnarounds.js";
import { ViaReader } from "./via.js";

export interface CompiledFlow {
  readonly compiler: SystemCompiler;
  readonly root: NamedLogic;
  /** Some link's structure has failed. */
  readonly top: Literal;
  /** Its first links are those of the study, in their order. */
  readonly network: FlowNetwork;
}

/** The nodes and links alone, checked. `partOf` gives what each of the study's links carries. */
function networkOf(input: FlowInput, context: AnalysisContext, partOf: (link: number) => FlowPart): FlowNetwork {
  const { nodes, demand } = input;
  const places = new Map<string, number>();
  const placeOf = (name: string): number => places.get(name) ?? places.set(name, places.size + 2).size + 1;
  const links: Link[] = input.links.map(({ from, to }, index) => {
    if (from === to) context.reject(["links", index, "to"], "A link must join two different nodes.");
    if (nodes.get(from)?.kind === "sink")
      context.reject(
        ["links", index, "from"],
        `${quote(from)} is a sink, so nothing flows out of it.`,
        "Links are one-way.",
      );
    if (nodes.get(to)?.kind === "source")
      context.reject(
        ["links", index, "to"],
        `${quote(to)} is a source, so nothing flows into it.`,
        "Links are one-way.",
      );
    return { from: placeOf(from), to: placeOf(to), part: partOf(index) };
  });
  const buffers: Buffer[] = [];
  for (const [name, own] of nodes) {
    if (!places.has(name))
      context.reject(["nodes", name], `No link joins ${quote(name)}.`, suggest(name, places.keys()));
    const node = placeOf(name);
    if (own.kind === "source") links.push({ from: SUPPLY, to: node, part: limitOf(own.capacity) });
    if (own.kind === "sink") links.push({ from: node, to: DELIVERY, part: limitOf(own.capacity) });
    if (own.kind !== "buffer") continue;
    const { volume, fillLimit = Infinity, drawLimit = Infinity, cost = 0 } = own;
    buffers.push({ name, node, volume, fillLimit, drawLimit, cost });
  }
  for (const kind of ["source", "sink"])
    if (![...nodes.values()].some((own) => own.kind === kind))
      context.reject(["nodes"], `A flow network needs a ${kind}.`, `Give one of its nodes kind: ${kind}.`);
  const [fed, drained] = [reachedFrom(links, [SUPPLY]), reachedFrom(links, [DELIVERY], true)];
  const othersThan = (name: string): string[] => [...places.keys()].filter((other) => other !== name);
  const unfed = input.links.findIndex(({ from }) => !fed.has(placeOf(from)));
  // The last such link is the nearest to the dead end.
  const dead = input.links.findLastIndex(({ to }) => !drained.has(placeOf(to)));
  if (unfed >= 0) {
    const { from } = input.links[unfed];
    const end = input.links.findIndex(({ to }) => !nodes.has(to) && input.links.every((link) => link.from !== to));
    // Of the two names at a gap, one that is declared is not the slip.
    if (end >= 0 && nodes.has(from))
      context.reject(
        ["links", end, "to"],
        `No link leads on from ${quote(input.links[end].to)}, and no source feeds ${quote(from)}.`,
        `Did you mean ${quote(from)}?`,
      );
    context.reject(["links", unfed, "from"], `No source feeds ${quote(from)}.`, suggest(from, othersThan(from)));
  }
  if (dead >= 0) {
    const { to } = input.links[dead];
    context.reject(
      ["links", dead, "to"],
      `No link leads from ${quote(to)} to a sink.`,
      nodes.get(to)?.kind === "buffer"
        ? "Links are one-way, so a buffer needs one out of it too."
        : suggest(to, othersThan(to)),
    );
  }
  const periods = typeof demand === "number" ? [{ duration: Infinity, rate: demand }] : demand;
  if (periods.every(({ rate }) => rate === 0)) context.reject(["demand"], "The demand is 0 in every period.");
  return { nodes: places.size + 2, links, buffers, demand: periods };
}

/** Undefined after a mistake, which it reports, or while some component waits for a result. */
export function compileFlow(input: FlowInput, context: AnalysisContext, isCheckOnly = false): CompiledFlow | undefined {
  networkOf(input, context, () => limitOf());
  const compiler = new SystemCompiler(context, isCheckOnly);
  const locals = new Map<string, NamedLogic>();
  const named = (name: string, body: Structure, ...keys: (string | number)[]): NamedLogic => ({
    name,
    notation: "structure",
    body,
    locals,
    path: [...context.path, ...keys],
  });
  for (const [name, body] of input.blocks ?? []) locals.set(name, named(name, body, "blocks", name));
  const root = { ...named(context.name, { series: [] }, "links"), dependencies: input.dependencies };
  const finishTurnarounds = addTurnarounds(input.turnarounds, compiler, root, context);

  const vias = input.links.map(({ via = { series: [] } }, index) =>
    named(context.name, typeof via === "string" ? { parallel: [via] } : via, "links", index, "via"),
  );
  const written = [...vias, root].map((logic) => compiler.writtenParts(logic));
  if (written.includes(undefined)) return undefined;
  finishTurnarounds();
  const literals = new Map(
    written.flatMap((parts = []) => parts.map((part) => [JSON.stringify(part.path), part.literals[0]])),
  );
  const reader = new ViaReader(compiler, literals, context);
  const network = networkOf(input, context, (index) => {
    const { via, capacity, rampUp } = input.links[index];
    const part = joined("series", [
      ...(via === undefined ? [] : [reader.read(via, vias[index].path, root)]),
      limitOf(capacity),
    ]);
    return rampUp ? { kind: "ramp", parts: [part], time: rampUp } : part;
  });
  const top = compiler.builder.graph.or(vias.map((logic) => compiler.literalOf(logic)));
  return reader.hasMistakes ? undefined : { compiler, root, top, network };
}

export function compiledFlow(input: FlowInput, context: AnalysisContext): CompiledFlow {
  const compiled = compileFlow(input, context);
  if (!compiled) throw new BathtubError([]);
  return compiled;
}
