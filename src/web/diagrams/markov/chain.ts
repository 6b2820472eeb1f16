import { formatValue } from "../../../analyses/numbers.js";
import { isApproximate } from "../../../analyses/systems/views/method-views.js";
import type { Path } from "../../../common/errors.js";
import { isRecord } from "../../../common/records.js";
import { lifeUnit } from "../../../schema/units.js";
import type { Method } from "../../../system/figures/result.js";
import { valueAt } from "../../edits/data.js";
import { curveThrough, placeGraph, portOf } from "../graph-layout.js";
import { centreOf, idOf, type Item, listOf, type Scene, textOf, widthFor, type Wire } from "../scene.js";

export interface Transition {
  readonly path: Path;
  readonly from: string;
  readonly to: string;
  /** Its rate or time, as written. */
  readonly words: string;
}

/** A Markov or semi-Markov model, as far as it can be read. */
export interface Chain {
  readonly path: Path;
  readonly isSemiMarkov: boolean;
  readonly states: readonly string[];
  readonly transitions: readonly Transition[];
  readonly initial: readonly string[];
  readonly down: readonly string[];
}

/** A state is written only where transitions name it, so this path is its identity and holds nothing. */
export const statePath = (chain: Pick<Chain, "path">, state: string): Path => [...chain.path, "states", state];

export const namesOf = (value: unknown): string[] =>
  isRecord(value) ? Object.keys(value) : [value].flat().flatMap((name) => textOf(name) ?? []);

export function chainOf(analysis: string, written: unknown): Chain {
  const path = ["analyses", analysis];
  const keys = isRecord(written) ? written : {};
  const transitions = listOf(keys.transitions).map((transition, index) => {
    const { from, to, rate, after, probability } = isRecord(transition) ? transition : {};
    const time = textOf(isRecord(after) ? after.distribution : after);
    const parts = [textOf(rate), time && `after ${time}`, probability !== undefined && `p ${textOf(probability)}`];
    const words = parts.filter(Boolean).join(", ") || "?";
    return { path: [...path, "transitions", index], from: textOf(from) ?? "?", to: textOf(to) ?? "?", words };
  });
  return {
    path,
    isSemiMarkov: keys.type === "semi-markov",
    states: [...new Set(transitions.flatMap(({ from, to }) => [from, to]))],
    transitions,
    initial: namesOf(keys.initial),
    down: namesOf(keys.down),
  };
}

export function chainScene(chain: Chain): Scene {
  const { states, transitions } = chain;
  const numbers = new Map(states.map((state, index) => [state, index]));
  const numberOf = (state: string): number => numbers.get(state) ?? 0;
  const edges = transitions.map(({ from, to, words }) => ({
    from: numberOf(from),
    to: numberOf(to),
    width: widthFor(words, 40, 150) - 6,
    height: 22,
  }));
  const sizes = states.map((state) => ({ width: widthFor(state, 88, 170), height: 50 }));
  const placed = placeGraph(sizes, edges, numberOf(chain.initial[0]));
  const wires = placed.edges.flatMap(({ box, bends, isBackward }, index): Wire[] => {
    const { from, to } = edges[index];
    const [left, right] = (isBackward ? [to, from] : [from, to]).map((state) => placed.nodes[state]);
    const centre = centreOf(box);
    const middle = [
      { x: box.x, y: centre.y },
      { x: box.x + box.width, y: centre.y },
    ];
    const start = portOf(left, bends[0][0] ?? centre);
    const points =
      from === to
        ? [
            { ...start, y: start.y - 8 },
            { x: box.x, y: centre.y },
            { ...start, y: start.y + 8 },
          ]
        : [start, ...bends[0], ...middle, ...bends[1], portOf(right, bends[1].at(-1) ?? centre)];
    return [
      {
        line: curveThrough(isBackward ? points.toReversed() : points),
        owner: idOf(transitions[index].path),
        hasArrow: true,
      },
    ];
  });
  const items = [
    ...states.map((state, index): Item => {
      const path = statePath(chain, state);
      const [isDown, isInitial] = [chain.down.includes(state), chain.initial.includes(state)];
      const mark = [isInitial && "start", isDown && "down"].filter(Boolean).join(", ") || undefined;
      const looks = ([isDown && "down", isInitial && "initial"] as const).filter((look) => look !== false);
      return {
        id: idOf(path),
        path,
        shape: "state",
        kind: "State",
        title: state,
        mark,
        looks,
        canConnect: true,
        ...placed.nodes[index],
      };
    }),
    ...transitions.map(
      ({ path, from, to, words }, index): Item => ({
        id: idOf(path),
        path,
        shape: "label",
        kind: `Transition from ${from} to ${to}`,
        title: words,
        canDrag: true,
        ...placed.edges[index].box,
      }),
    ),
  ];
  return { items, wires };
}

/** The chance of each state in the long run or, for a chain that ends down, at the last time. */
export function stateChances(
  result: unknown,
): { readonly isLongRun: boolean; readonly of: (state: string) => string | undefined } | undefined {
  if (!isRecord(result)) return undefined;
  const late = valueAt(listOf(result.at).at(-1), ["states"]);
  const isLongRun = result.steadyState !== undefined || late === undefined;
  const isRough = isApproximate({ methods: listOf(result.methods) as Method[] }, isLongRun ? "states" : "at.states");
  const of = (state: string): string | undefined => {
    const value = isLongRun ? valueAt(result, ["states", state, "probability"]) : valueAt(late, [state]);
    return typeof value === "number"
      ? formatValue({ value, format: "probability", isApproximate: isRough }, lifeUnit())
      : undefined;
  };
  return { isLongRun, of };
}
