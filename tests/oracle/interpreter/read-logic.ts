// Block diagrams and fault trees, as nodes that are true when failed. Each node comes after those that it reads.
import { meanOrLaw } from "./laws.js";

export function logicReader(definitions, unitNamed) {
  const [nodes, loads, sequences, named] = [[], [], [], new Map()];
  const blank = { kind: "", inputs: [], unit: undefined, mode: -1, least: 0, keys: {}, switch: undefined };
  const add = (node) => nodes[nodes.push({ ...blank, enclosures: [], phases: [], ...node, index: nodes.length }) - 1];
  const atLeast = (least, inputs) => add({ kind: "atLeast", least, inputs });

  function leaf(name) {
    const [component, mode] = name.split(".");
    const unit = unitNamed(component);
    return add({ kind: "unit", unit, mode: unit.modes.findIndex((own) => own.name === mode) });
  }

  function covered(block, { coverage, damage, humanError }) {
    if (coverage === undefined && !humanError) return block;
    const keys = {
      uncovered: humanError?.probability ?? 1 - coverage,
      damage: humanError?.damage ?? damage ?? 0,
      decision: meanOrLaw(humanError?.decisionTime),
    };
    return add({ kind: "coverage", inputs: [block], keys });
  }

  function read(part, isTree) {
    if (typeof part === "string") {
      const [gate, block] = [definitions.gates[part], definitions.blocks[part]];
      if (!named.has(part)) named.set(part, gate || block ? read(gate ?? block, gate !== undefined) : leaf(part));
      return named.get(part);
    }
    if (part.transfer) return read(part.transfer, isTree);
    if (part.rideThrough !== undefined)
      return add({ kind: "rideThrough", inputs: [read(part.of, isTree)], keys: part });
    const kind = Object.keys(part).find((key) => Array.isArray(part[key]));
    const inputs = part[kind].map((input) => read(input, isTree));
    const fewerThan = (need) => atLeast(inputs.length - need + 1, inputs);
    switch (kind) {
      case "series":
      case "or":
        return atLeast(1, inputs);
      case "parallel":
      case "and":
        return covered(fewerThan(1), part);
      case "of":
        return isTree ? atLeast(part.atLeast, inputs) : covered(fewerThan(part.atLeast), part);
      case "sequence":
        sequences.push({ sequence: inputs });
        return fewerThan(1);
      case "loadSharing":
        loads.push({ inputs, factors: part.factors });
        return covered(fewerThan(part.need ?? 1), part);
      case "standby":
      case "spare": {
        const keys = { need: 1, switchBack: true, exclusive: kind === "spare", ...part };
        return covered(add({ kind: "standby", inputs, keys, switch: part.switch && read(part.switch, isTree) }), part);
      }
      case "priorityAnd":
      case "priorityOr":
        return add({ kind, inputs, keys: part });
      default:
        throw new Error(`The oracle cannot read ${JSON.stringify(part)}.`);
    }
  }

  return { nodes, loads, sequences, add, atLeast, read };
}

export const unitsUnder = (node) => (node.unit ? [node.unit] : [...new Set(node.inputs.flatMap(unitsUnder))]);

/** Tells each unit and gate the nearest standby or phase entries above it, and the phases that use it. */
export function enclose(node, enclosure, phase) {
  const holder = node.unit ?? node;
  if (enclosure) holder.enclosures.push(enclosure);
  holder.phases.push(phase);
  if (node.switch) enclose(node.switch, enclosure, phase);
  const selects = node.kind === "standby" || node.kind === "phases";
  node.inputs.forEach((input, entry) =>
    enclose(input, selects ? { gate: node, entry } : enclosure, node.kind === "phases" ? entry : phase),
  );
}
