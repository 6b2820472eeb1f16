import { UNCOVERED, UNDECIDED } from "../../features/coverage.js";
import { withoutCopyNumber } from "../../model/unit.js";
import { DELAYED, HIDDEN, SPECIAL, type State, stepOf, wayOf } from "../../semantics/snapshot.js";
import { type ChainLayout, FAILED, RESTORING } from "./layout.js";
import type { StateGenerator } from "./state-generator.js";

/** A state in words: what has failed, in the order of repair, and then anything else that marks it out. */
function describeState({ units, gates, teams }: ChainLayout, state: State, counted: ReadonlySet<number>): string {
  if (state[SPECIAL] === FAILED || state[SPECIAL] === RESTORING)
    return state[SPECIAL] === FAILED ? "failed" : "being restored";
  const ranks = new Map(
    teams.flatMap((team) => team.ranks.flatMap((rank, at) => rank.map((own) => [own, at] as const))),
  );
  const words = units
    .filter(({ condition, stage }) => state[condition] || state[stage])
    .sort((a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0) || state[a.place] - state[b.place])
    .map(({ index, unit, condition, stage, modes }) => {
      const value = state[condition];
      const mode = value ? unit.modes[wayOf(value) % modes] : undefined;
      const notes = [
        !value && "working",
        value && wayOf(value) >= modes && "as a spare",
        value && stepOf(value) === HIDDEN && "hidden",
        value && stepOf(value) === DELAYED && "delayed",
        state[stage] && `stage ${state[stage] + 1}`,
      ].filter(Boolean);
      return `${counted.has(index) ? withoutCopyNumber(unit.name) : unit.name}${mode ? `.${mode.name}` : ""}${notes.length > 0 ? ` (${notes.join(", ")})` : ""}`;
    });
  const coverages = gates.flatMap(({ gate, slots }) =>
    gate.kind === "coverage" ? slots.map((slot) => state[slot]) : [],
  );
  const remarks = [
    coverages.includes(UNCOVERED) && "uncovered",
    coverages.includes(UNDECIDED) && "deciding",
    teams.some(({ isPresent }) => state[isPresent]) && "crew on site",
  ].filter(Boolean);
  return [words.join(", ") || "all working", ...remarks].join("; ");
}

/** States that read alike, as where only the choice of spare differs, are numbered. */
export function stateNames({ layout, families }: StateGenerator, states: readonly State[]): string[] {
  const counted = new Set(families.flatMap(({ twins = [] }) => twins));
  const counts = new Map<string, number>();
  return states.map((state) => {
    const name = describeState(layout, state, counted);
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? name : `${name} [${count}]`;
  });
}
