import * as v from "valibot";
import { byName, present } from "../../common/records.js";
import { quote } from "../../common/suggest.js";
import { exponential } from "../../math/distributions/weibull.js";
import { sum } from "../../math/sum.js";
import { normalisedShares } from "../../schema/distributions.js";
import { probability, quantity } from "../../schema/quantities.js";
import { described, keyed, listOf, namedMap } from "../../schema/shapes.js";
import { earningsUntil } from "../../solvers/markov/long-run.js";
import { type Exit, semiMarkovPeriod } from "../../solvers/markov/periods.js";
import { RegenerativeProcess } from "../../solvers/markov/regenerative.js";
import { absoluteTolerance } from "../../solvers/markov/renewal-course.js";
import { dot, largest } from "../../solvers/markov/vectors.js";
import { availabilityAt, withReliability } from "../../system/figures/course-figures.js";
import { FigureLedger } from "../../system/figures/figure-ledger.js";
import type { StateFigures } from "../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { meanOrDistribution, timeOf } from "../systems/schema/component-care.js";
import { briefly } from "../systems/views/chain-views.js";
import type { GraphView } from "../views.js";
import { lastingFigures, type SolvedStates, type StatesAtTime } from "./chain-result.js";
import { endEntries, stateEntries, type StateSpace, stateSpaceOf, warnOfUnreached } from "./state-space.js";
import { stateDetails, stateMeasures, stateSummary } from "./state-views.js";

const schema = analysisSchema("semi-markov", {
  transitions: described(
    listOf(
      keyed({
        ...endEntries,
        probability: v.optional(
          probability("The chance that this way is taken. Without it, the ways out of a state race."),
        ),
        after: v.optional(meanOrDistribution("The time from entering the state until it is taken.")),
        rate: v.optional(quantity("rate", "In place of after: a constant rate.", { above: 0 })),
      }),
      1,
      20_000,
    ),
    "The transitions, which also name the states.",
  ),
  stays: v.optional(
    described(
      namedMap(meanOrDistribution("The time spent in it.")),
      "The stay in each state whose transitions give only probabilities.",
    ),
  ),
  ...stateEntries,
});
type Input = v.InferOutput<typeof schema>;

function read(input: Input, context: AnalysisContext): { space: StateSpace; exits: Exit[][] } {
  const space = stateSpaceOf(input, input.transitions, context);
  for (const state of input.stays?.keys() ?? []) space.indexOf(state, ["stays", state]);
  const written = space.names.map((): (Exit & { index: number })[] => []);
  input.transitions.forEach(({ from, to, probability: chance, after, rate }, index) => {
    const keys = ["transitions", index];
    const stay = input.stays?.get(from);
    if ([after, rate, stay].filter((given) => given !== undefined).length !== 1)
      context.reject(keys, "A transition needs just one of after, rate, and a stay for its state.");
    const law = rate === undefined ? timeOf(after ?? stay ?? 1) : exponential(rate);
    if (law.mean === Infinity) context.reject(keys, "This time has no finite mean.");
    written[space.indexOf(from, [])].push({ to: space.indexOf(to, []), law, probability: chance, index });
  });
  const exits = written.map((own, state): Exit[] => {
    const name = space.names[state];
    if (own.length === 0 && input.stays?.has(name))
      context.reject(["stays", name], `No transition leaves ${quote(name)}, so its stay never ends.`);
    const isRace = own.every((exit) => exit.probability === undefined);
    if (isRace && (own.length <= 1 || !input.stays?.has(name))) return own;
    const bare = own.find((exit) => exit.probability === undefined);
    if (bare)
      context.reject(
        ["transitions", bare.index],
        `This needs a probability, to go with the others from ${quote(name)} or with its stay.`,
      );
    const shares = normalisedShares(own.map((exit) => exit.probability ?? 0));
    if (!shares)
      return context.reject(
        ["transitions", own[0].index, "probability"],
        `The probabilities from ${quote(name)} must sum to 1.`,
      );
    return own.map((exit, at) => ({ ...exit, probability: shares[at] })).filter((exit) => exit.probability > 0);
  });
  return { space, exits };
}

function diagramOf({ names, isDown }: StateSpace, exits: readonly Exit[][]): GraphView {
  const labelOf = ({ probability: chance, law }: Exit): string =>
    `${chance === undefined ? "" : `${briefly(chance)}, `}mean ${briefly(law.mean)}`;
  return {
    kind: "graph",
    title: "State diagram",
    nodes: names.map((label, state) => ({ label, role: isDown[state] ? "down" : undefined })),
    links: exits.flatMap((own, from) =>
      own.map((exit) => ({ from, to: exit.to, label: labelOf(exit), isOneWay: true })),
    ),
  };
}

function run(input: Input, context: AnalysisContext): SolvedStates {
  const { space, exits } = read(input, context);
  const { names, initial, isDown, rewards } = space;
  const { times = [] } = input;
  const { control } = context;
  const scale = largest(rewards?.map(Math.abs) ?? []) || 1;
  const periods = exits.map((own, state) => semiMarkovPeriod(state, own, isDown));
  const availability = new RegenerativeProcess(
    periods,
    initial,
    isDown,
    control,
    rewards ? [rewards.map((reward) => reward / scale)] : [],
  );
  const stopped = new RegenerativeProcess(
    periods.map((period, state) => (isDown[state] ? semiMarkovPeriod(state, [], isDown) : period)),
    initial,
    isDown,
    control,
  );
  const life = isDown.includes(1) ? stopped : undefined;
  warnOfUnreached(availability.embedded, space, context);

  const ledger = new FigureLedger(undefined, control);
  const rowAt = (time: number): StatesAtTime => ({
    ...(life
      ? withReliability(availabilityAt(availability, time), life, undefined)
      : availabilityAt(availability, time)),
    ...(rewards && {
      reward: scale * availability.course().at(time)[2],
      totalReward: scale * availability.course().integral(time)[2],
    }),
  });
  const at = times.length > 0 ? ledger.unlessRefused("at", () => times.map(rowAt)) : undefined;
  const { chances, starts } = availability.fate();
  const stays = Float64Array.from(availability.means, (mean) => mean.stays[0]);
  const lives = earningsUntil(stopped.embedded, isDown, stays, control);
  const visits = starts.map((rate, state) => (exits[state].length > 0 ? rate : 0));
  const stateOf = (state: number): StateFigures =>
    present({
      isDown: isDown[state] === 1,
      probability: chances[state],
      frequency: visits[state],
      meanStay: exits[state].length > 0 ? stays[state] : Infinity,
      recurrenceTime: visits[state] > 0 ? 1 / visits[state] : undefined,
      shareOfVisits: sum(visits) > 0 ? visits[state] / sum(visits) : undefined,
      ...(isDown[state]
        ? { firstFailure: stopped.fate().chances[state] }
        : { mttf: lives[state], timeBeforeFailure: stopped.fate().times[state] }),
    });
  const { probability: down, ...lasting } = lastingFigures(availability, life, at ? times : [], context);
  const figures = present({
    probability: at || times.length === 0 ? down : undefined,
    at,
    ...lasting,
    reward: rewards && dot(chances, rewards),
    states: byName(names.map((name, state) => [name, stateOf(state)])),
  });
  const assumptions = [
    "each state is entered afresh, the first at time 0",
    "a time given only by its mean is exponential, which matters only in a race and for figures at set times",
  ];
  ledger.record(figures, {
    solver: "semi-markov",
    exact: true,
    tolerance: availability.tolerance,
    absoluteTolerance,
    assumptions,
  });
  return {
    result: present({
      stateCount: names.length,
      ...figures,
      methods: ledger.methods,
      omitted: ledger.omitted.length > 0 ? ledger.omitted : undefined,
    }),
    courses: at && life ? { availability, life } : {},
    diagram: () => [diagramOf(space, exits)],
  };
}

export const semiMarkov = defineAnalysis({
  description: "The reliability and availability of a model of states whose stays have any distributions.",
  example: [
    "--initial",
    "up",
    "--down",
    "repair",
    "--transitions",
    "[{ from: up, to: repair, after: { distribution: weibull, shape: 2, scale: 1000 h } }, { from: repair, to: up, after: 12 h }]",
  ],
  schema,
  measures: stateMeasures,
  check: (input, context) => void read(input, context),
  run,
  summary: stateSummary,
  details: stateDetails,
});
