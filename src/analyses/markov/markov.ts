import * as v from "valibot";
import { quantity } from "../../schema/quantities.js";
import { described, keyed, listOf, name, namedMap, oneOrMore } from "../../schema/shapes.js";
import { type Chain, chainOf, type Transition } from "../../solvers/markov/chain.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { stateDiagram } from "../systems/views/chain-views.js";
import { type SolvedStates, solveStates } from "./chain-result.js";
import { endEntries, interval, type StateSpace, stateEntries, stateSpaceOf, warnOfUnreached } from "./state-space.js";
import { stateDetails, stateMeasures, stateSummary } from "./state-views.js";

const schema = analysisSchema("markov", {
  transitions: described(
    listOf(keyed({ ...endEntries, rate: quantity("rate", "Its constant rate.", { min: 0, max: 1e100 }) })),
    "The transitions, which also name the states. The rates of two between the same states add up.",
  ),
  ...stateEntries,
  interval,
  groups: v.optional(
    described(namedMap(oneOrMore(name("A state."))), "Named sets of states, such as levels of service."),
  ),
});
type Input = v.InferOutput<typeof schema>;

function read(
  input: Input,
  context: AnalysisContext,
): { space: StateSpace; chain: Chain; groups: Map<string, Uint8Array> } {
  const space = stateSpaceOf(input, input.transitions, context);
  const transitions = input.transitions.map(({ from, to, rate }, index): Transition => {
    if (from === to)
      context.reject(
        ["transitions", index, "to"],
        "This transition leads back to its own state, which changes nothing in a Markov chain.",
      );
    return [space.indexOf(from, []), space.indexOf(to, []), rate];
  });
  const groups = new Map<string, Uint8Array>();
  for (const [group, states] of input.groups ?? []) {
    const members = new Uint8Array(space.names.length);
    for (const [at, state] of states.entries()) members[space.indexOf(state, ["groups", group, at])] = 1;
    groups.set(group, members);
  }
  return { space, chain: chainOf(space.names.length, transitions), groups };
}

function run(input: Input, context: AnalysisContext): SolvedStates {
  const { space, chain, groups } = read(input, context);
  warnOfUnreached(chain, space, context);
  const assumptions = ["constant rates", "for reliability and MTTF, a down state is never left"];
  const { result, courses } = solveStates(
    { chain, ...space },
    { ...input, names: space.names, rewards: space.rewards, groups },
    assumptions,
    context,
  );
  return {
    result,
    courses,
    diagram: () => (chain.size <= 150 ? [stateDiagram({ chain, ...space }, "State diagram")] : []),
  };
}

export const markov = defineAnalysis({
  description: "The reliability, availability, frequencies and rewards of a Markov chain, however stiff.",
  example: [
    "--initial",
    "both",
    "--down",
    "none",
    "--transitions",
    "[{ from: both, to: one, rate: 2e-3 }, { from: one, to: both, rate: 0.1 }, { from: one, to: none, rate: 1e-3 }, { from: none, to: one, rate: 0.1 }]",
    "--times",
    "1 y",
  ],
  schema,
  measures: stateMeasures,
  check: (input, context) => void read(input, context),
  run,
  summary: stateSummary,
  details: stateDetails,
});
