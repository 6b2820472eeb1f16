// The first step of a schematic's layout: parts in series become straight columns, which get their rows.
import { dependencyOrder } from "../../../common/dependency-order.js";

/** A symbol, with the nets above it and the one below it. Parts and nets must form no cycle. */
export interface Part {
  readonly inputs: readonly number[];
  readonly output?: number;
  readonly height: number;
  /** The room that it needs on each side of its axis, with its label. */
  readonly left: number;
  readonly right: number;
  /** Between its inputs, which are spread about its axis unless the first is to be on it. */
  readonly pinGap?: number;
  readonly isFirstOnAxis?: boolean;
  /** It joins two nets, and is best placed beyond the ends of both. */
  readonly isTie?: boolean;
  /** With no input, it stands just above what it feeds, and not at the top. */
  readonly staysNear?: boolean;
}

/** What joins parts. A bar is drawn even between two parts, with room above it for a label of this width. */
export interface Net {
  readonly isBar: boolean;
  readonly labelWidth: number;
}

/** Channel n, where nets run sideways, lies above row n. A column reaches from channel `top` to channel `bottom`. */
export interface Column {
  /** None for a bare wire. */
  readonly parts: readonly number[];
  readonly inputs: Junction[];
  output?: Junction;
  top: number;
  bottom: number;
}

/** A net where columns meet. A net that is led down to a lower channel has a junction there too. */
export interface Junction extends Net {
  readonly net: number;
  readonly feeders: Column[];
  readonly users: Column[];
  channel: number;
}

export interface Columns {
  readonly columns: readonly Column[];
  readonly junctions: readonly Junction[];
}

/** A supply that is further than this many rows above what it feeds would cross too much on its way down. */
const longestLead = 3;

function joined(parts: readonly Part[], nets: readonly Net[]): { columns: Column[]; junctions: Junction[] } {
  const [above, below] = [0, 1].map(() => nets.map((): number[] => []));
  parts.forEach(({ inputs, output }, part) => {
    for (const net of inputs) below[net].push(part);
    if (output !== undefined) above[output].push(part);
  });
  const isInner = (net: number): boolean =>
    !nets[net].isBar && above[net].length === 1 && below[net].length === 1 && parts[below[net][0]].inputs.length === 1;
  const all = nets.map((keys, net): Junction => ({ ...keys, net, feeders: [], users: [], channel: 0 }));
  const columns = parts.flatMap(({ inputs }, first): Column[] => {
    if (inputs.some(isInner)) return [];
    const own = [first];
    let { output } = parts[first];
    for (; output !== undefined && isInner(output); output = parts[below[output][0]].output) own.push(below[output][0]);
    const ends = { inputs: inputs.map((net) => all[net]), output: output === undefined ? undefined : all[output] };
    const column = { parts: own, ...ends, top: 0, bottom: 0 };
    for (const junction of column.inputs) junction.users.push(column);
    column.output?.feeders.push(column);
    return [column];
  });
  // A bar has its label beside its last feeder, so one that has none is given an empty column.
  for (const output of all.filter(({ isBar, feeders, users }) => isBar && feeders.length === 0 && users.length > 0)) {
    output.feeders.push({ parts: [], inputs: [], output, top: 0, bottom: 0 });
    columns.push(...output.feeders);
  }
  return { columns, junctions: all.filter(({ feeders, users }) => feeders.length + users.length > 0) };
}

export const isBranchEnd = ({ inputs, output }: Column): boolean => inputs.length === 1 && !output;

function setChannels(parts: readonly Part[], { columns, junctions }: Columns): void {
  const downwards = dependencyOrder(junctions, ({ feeders }) => feeders.flatMap(({ inputs }) => inputs));
  const topOf = ({ inputs }: Column): number => Math.max(0, ...inputs.map(({ channel }) => channel));
  // The next bar of a feeder lies below the branches of the last, so that a long feeder stays narrow.
  const lengthOf = ({ parts: own, inputs, output }: Column): number => {
    const beside = inputs.length === 1 && output?.isBar ? inputs[0].users.filter(isBranchEnd) : [];
    return beside.reduce((most, branch) => Math.max(most, branch.parts.length), own.length || 1);
  };
  const staying = new Set<Junction>();
  const staysNear = ({ inputs, parts: [first] }: Column): boolean =>
    inputs.length === 0
      ? first === undefined || parts[first].staysNear === true
      : inputs.every((input) => staying.has(input));
  for (const junction of downwards) {
    junction.channel = Math.max(0, ...junction.feeders.map((column) => topOf(column) + lengthOf(column)));
    if (junction.feeders.every(staysNear)) staying.add(junction);
  }
  const latestTop = (column: Column): number =>
    column.inputs.length > 1 ? topOf(column) : (column.output?.channel ?? Infinity) - lengthOf(column);
  for (const junction of downwards.toReversed()) {
    const latest = Math.min(...junction.users.map(latestTop));
    const isLead = !junction.isBar && junction.users.length === 1;
    if ((isLead || staying.has(junction)) && latest < Infinity) junction.channel = latest;
  }
  for (const column of columns) {
    const { inputs, output, parts: own } = column;
    const lead = inputs.length === 0 && output ? output.channel - lengthOf(column) : 0;
    column.top = lead > longestLead || (lead > 0 && staysNear(column)) ? lead : topOf(column);
    column.bottom = output?.channel ?? column.top + own.length;
  }
}

export function columnsOf(parts: readonly Part[], nets: readonly Net[]): Columns {
  const { columns, junctions } = joined(parts, nets);
  setChannels(parts, { columns, junctions });
  for (const column of columns.filter(({ inputs }) => inputs.length > 1))
    column.inputs.forEach((input, pin) => {
      const { net, channel, users } = input;
      if (channel === column.top) return;
      const end: Junction = { net, isBar: false, labelWidth: 0, feeders: [], users: [column], channel: column.top };
      const wire: Column = { parts: [], inputs: [input], output: end, top: channel, bottom: column.top };
      end.feeders.push(wire);
      // A bypass is led down on the left of what it bypasses, clear of the labels.
      const bypassed = users.findIndex(({ output }) => output === column.inputs[0]);
      const old = users.indexOf(column);
      users.splice(old, 1);
      users.splice(bypassed >= 0 && bypassed < old ? bypassed : old, 0, wire);
      column.inputs[pin] = end;
      columns.push(wire);
      junctions.push(end);
    });
  return { columns, junctions };
}

export const endsOf = ({ inputs, output }: Column): Junction[] => (output ? [...inputs, output] : inputs);
export const columnsAt = ({ feeders, users }: Junction): Column[] => [...feeders, ...users];

/** The one column that carries a feeder on from a bar, if the others all end. */
export function trunkOf({ users }: Junction): Column | undefined {
  const onward = users.filter(({ output, inputs }) => output?.isBar && inputs.length === 1);
  return onward.length === 1 ? onward[0] : undefined;
}
