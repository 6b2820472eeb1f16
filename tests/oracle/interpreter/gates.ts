// What the logic makes of the units' conditions. `state.gates` is what each gate remembers.

/** Failed, or out of service for planned work or a test. */
const isOut = (own) => own.condition !== "working" || own.isOutForTest;

export const isUnitDown = (state, unit) =>
  isOut(state.units[unit.index]) || unit.causes.some((cause) => isOut(state.units[cause.index]));

function leafValue(state, { unit, mode }) {
  if (mode < 0) return isUnitDown(state, unit);
  const own = state.units[unit.index];
  return isOut(own) && own.mode === mode;
}

/** The value of a formula of `and`, `or` and `atLeast` at this very moment. */
export const staticValue = (state, node) =>
  node.unit ? leafValue(state, node) : node.inputs.filter((input) => staticValue(state, input)).length >= node.least;

export function blankMemory({ kind }) {
  if (kind === "standby") return { selected: [], isSwitching: false };
  if (kind === "coverage") return { uncovered: [] };
  if (kind === "rideThrough") return { isSpent: false, reserve: 1 };
  return kind === "priorityAnd" || kind === "priorityOr" ? { inOrder: [] } : 0;
}

export const isInPhase = (state, part) => part.phases.includes(state.phase);

function isAtWork(state, { gate, entry }) {
  if (gate.kind === "phases") return state.phase === entry;
  return (
    state.gates[gate.index].selected.includes(entry) && !state.values[gate.inputs[entry].index] && !waits(state, gate)
  );
}

export const waits = (state, { enclosures }) =>
  enclosures.length > 0 && !enclosures.some((enclosure) => isAtWork(state, enclosure));

/** The entries that a standby block selects, given those that it has. */
function selection({ model, state }, node, values) {
  const { need, switchBack, exclusive, switchingTime } = node.keys;
  const { selected } = state.gates[node.index];
  if (!isInPhase(state, node)) return [];
  if (node.switch && values[node.switch.index] && selected.length > 0) return selected;
  const isTaken = (input) =>
    model.nodes.some(
      (other) =>
        other !== node &&
        other.keys.exclusive &&
        state.gates[other.index].selected.some((entry) => other.inputs[entry] === input),
    );
  const good = [];
  node.inputs.forEach((input, entry) => {
    if (!values[input.index] && !(exclusive && isTaken(input))) good.push(entry);
  });
  if (!switchBack) good.sort((a, b) => selected.includes(b) - selected.includes(a));
  if (node.switch || switchingTime) good.push(...selected.filter((entry) => values[node.inputs[entry].index]));
  return good.slice(0, need).sort((a, b) => a - b);
}

/** Too few of its entries work, whether or not it is changing over. */
export function lacksEntries(state, node, values) {
  if (node.kind !== "standby") return values[node.index];
  const entries = isInPhase(state, node) ? state.gates[node.index].selected : node.inputs.map((_, entry) => entry);
  return entries.filter((entry) => !values[node.inputs[entry].index]).length < node.keys.need;
}

function gateValue(run, node, values, before) {
  const { state } = run;
  const memory = state.gates[node.index];
  const { inputs, keys } = node;
  const holds = (input) => values[input.index];
  const isNew = (input) => holds(input) && !before[input.index];
  switch (node.kind) {
    case "standby":
      memory.selected = selection(run, node, values);
      return memory.isSwitching || lacksEntries(state, node, values);
    case "coverage":
      memory.uncovered = memory.uncovered.filter((entry) => holds(inputs[0].inputs[entry]));
      return holds(inputs[0]) || memory.uncovered.length > 0;
    case "rideThrough":
      if (!holds(inputs[0])) memory.isSpent = false;
      return memory.isSpent;
    case "priorityAnd":
      memory.inOrder = inputs.slice(1).map((later, at) => {
        if (!holds(inputs[at]) || !holds(later)) return false;
        if (isNew(inputs[at])) return isNew(later) && !keys.strict;
        return isNew(later) || memory.inOrder[at];
      });
      return memory.inOrder.every(Boolean);
    case "priorityOr": {
      const [first, ...others] = inputs;
      const isBeaten = others.some((other) => holds(other) && (keys.strict || !isNew(other)));
      memory.inOrder = [isNew(first) ? !isBeaten : holds(first) && memory.inOrder[0]];
      return memory.inOrder[0];
    }
    default:
      return holds(inputs[state.phase]);
  }
}

/** Moves every gate on, inner ones first, after some units have changed. */
export function moveGates(run) {
  const { model, state } = run;
  const [before, values] = [state.values, []];
  for (let isSettled = false; !isSettled; ) {
    isSettled = true;
    for (const node of model.nodes) {
      if (node.unit) values[node.index] = leafValue(state, node);
      else if (node.kind === "atLeast") {
        let failed = 0;
        for (const input of node.inputs) if (values[input.index]) failed++;
        values[node.index] = failed >= node.least;
      } else {
        const memory = state.gates[node.index];
        const had = memory.selected;
        values[node.index] = gateValue(run, node, values, before);
        const isChangeover = had?.length > 0 && memory.selected.some((entry) => !had.includes(entry));
        if (node.keys.switchingTime && !run.isAtStart && isChangeover) {
          values[node.index] = memory.isSwitching = true;
          state.clocks.delete(`changeover ${node.index}`);
        }
        // A spare that one block lets go may be wanted by an earlier one.
        if (node.keys.exclusive && had.some((entry) => !memory.selected.includes(entry))) isSettled = false;
      }
    }
  }
  state.values = values;
}
