import type * as v from "valibot";
import { anyQuantity } from "../../schema/quantities.js";
import { described, listOf, name } from "../../schema/shapes.js";
import type { Method } from "../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { methodNotes } from "../systems/views/method-views.js";
import { allAnswers, checkAlike, checkReach, examplePair, resolvingMethod, Shown, variantWith } from "./asking.js";
import { figureField } from "./fields.js";
import type { Answer } from "./inquiry.js";

const schema = analysisSchema("goal-seek", {
  vary: name("A parameter, or a key such as pump.mttr."),
  between: described(listOf(anyQuantity("An end."), 2, 2), "The values between which to look."),
  of: figureField("The figure that is to reach the goal: any result path or expression."),
  equals: anyQuantity("The goal."),
});

export interface GoalSeekResult {
  /** For a whole number: the first, counting from the first of `between`, at which the goal is reached or passed. */
  readonly value: number;
  /** The figure at that value. */
  readonly output: number;
  readonly methods: readonly Method[];
}

interface Point {
  readonly input: number;
  readonly output: number;
}

export interface SolvedGoal {
  readonly result: GoalSeekResult;
  readonly input: Shown;
  readonly output: Shown;
  readonly goal: number;
  readonly isWhole: boolean;
  readonly scan: readonly Point[];
}

/**
 * Closes in on the goal from two points on either side of it, by false position with the Illinois rule. Every third
 * step halves the interval, so no shape of figure makes it slow. Wide intervals are halved by ratio.
 */
async function closeIn(
  ends: readonly [Point, Point],
  goal: number,
  pointAt: (input: number) => Promise<Point>,
  tolerance: number | "whole",
): Promise<[Point, Point]> {
  let [near, far] = ends;
  let [nearGap, farGap, lastMoved] = [near.output - goal, far.output - goal, 0];
  for (let step = 0; step < 300 && far.output !== goal; step++) {
    const [a, b] = [near.input, far.input];
    if (Math.abs(a - b) <= (tolerance === "whole" ? 1 : tolerance * Math.max(Math.abs(a), Math.abs(b)))) break;
    const middle =
      a * b > 0 && Math.max(a / b, b / a) > 4
        ? Math.sign(a) * Math.sqrt(Math.abs(a)) * Math.sqrt(Math.abs(b))
        : a / 2 + b / 2;
    const guess = a + ((b - a) * nearGap) / (nearGap - farGap);
    const isInside = (guess - a) * (b - guess) > 0 && step % 3 !== 2;
    const point = await pointAt(tolerance === "whole" ? Math.round(middle) : isInside ? guess : middle);
    const moved = Math.sign(point.output - goal) === Math.sign(near.output - goal) ? -1 : 1;
    if (moved < 0) [near, nearGap, farGap] = [point, point.output - goal, farGap / (lastMoved < 0 ? 2 : 1)];
    else [far, farGap, nearGap] = [point, point.output - goal, nearGap / (lastMoved > 0 ? 2 : 1)];
    lastMoved = moved;
  }
  return [near, far];
}

async function run(
  { vary, between, of, equals }: v.InferOutput<typeof schema>,
  context: AnalysisContext,
): Promise<SolvedGoal> {
  const { unit } = context.scope;
  const inquiry = await context.inquire({ figures: [of], requirements: [] });
  const known = inquiry.inputs().get(vary);
  checkReach(vary, ["vary"], inquiry, context);
  between.forEach((end, index) => checkAlike(end, known?.quantity ?? between[0], vary, ["between", index], context));
  checkAlike(equals, inquiry.quantities[0], of, ["equals"], context);
  const like = [known?.quantity, ...between].find((one) => one && !(one.isLoose && one.time === 0)) ?? between[0];
  const [input, shown] = [new Shown(vary, like, unit), new Shown(of, inquiry.quantities[0], unit)];
  const [from, to, goal] = [between[0].value, between[1].value, equals.value];
  if (from === to) context.reject(["between"], "The two ends are the same.");

  const answers: Answer[] = [];
  const pointsAt = async (inputs: readonly number[]): Promise<Point[]> => {
    const at = (index: number): ReturnType<typeof variantWith> =>
      variantWith([[vary, { ...like, value: inputs[index] }]], inquiry, unit);
    const found = await allAnswers(
      inquiry,
      { task: "Seeking the goal", count: inputs.length, at },
      (index) => [["between"], `With ${vary} = ${input.text(inputs[index])}`],
      context,
    );
    answers.push(...found);
    return found.map(({ values: [output] }, index) => ({ input: inputs[index], output }));
  };
  const takesHalves = async (): Promise<boolean> => {
    const answer = await inquiry.answer(
      variantWith([[vary, { ...like, value: Math.min(from, to) + 0.5 }]], inquiry, unit),
    );
    return !("refusal" in answer && answer.refusal.includes("a whole number"));
  };
  // A parameter does not know that it stands for a count, but the key that it goes to does.
  const isWhole =
    known?.range.whole ?? (Number.isInteger(from) && Number.isInteger(to) && like.time === 0 && !(await takesHalves()));

  const steps = inquiry.isSimulated ? 4 : 16;
  const isWide = from * to > 0 && Math.max(from / to, to / from) > 50;
  const inner = Array.from({ length: steps - 1 }, (_, index) => (index + 1) / steps)
    .map((share) => (isWide ? from * (to / from) ** share : from * (1 - share) + to * share))
    .map((value) => (isWhole ? Math.round(value) : value));
  const scan = await pointsAt([...new Set([from, ...inner, to])]);
  const sideOf = ({ output }: Point): number => Math.sign(output - goal);
  const crossings = [...scan.keys()].filter((at) =>
    at === 0 ? sideOf(scan[0]) === 0 : sideOf(scan[at - 1]) !== 0 && sideOf(scan[at]) !== sideOf(scan[at - 1]),
  );
  if (crossings.length === 0) {
    const outputs = scan.map(({ output }) => output).sort((a, b) => a - b);
    context.reject(
      ["equals"],
      `With ${vary} from ${input.text(from)} to ${input.text(to)}, ${of} was found from ${shown.text(outputs[0])} to ${shown.text(outputs[outputs.length - 1])}, and not at ${shown.text(goal)}.`,
      "Widen between, or vary something else.",
    );
  }
  if (crossings.length > 1)
    context.scope.warn(
      [...context.path, "between"],
      `${of} passes the goal more than once. This is the first time, counting from ${input.text(from)}.`,
    );
  const [first] = crossings;
  const tolerance = isWhole ? "whole" : inquiry.isSimulated ? 2e-3 : 1e-13;
  const [near, far] = await closeIn(
    [scan[Math.max(0, first - 1)], scan[first]],
    goal,
    async (value) => (await pointsAt([value]))[0],
    tolerance,
  );
  const best = !isWhole && Math.abs(near.output - goal) < Math.abs(far.output - goal) ? near : far;
  const method = resolvingMethod(
    ["value", "output"],
    "root finding, with the study solved at each step",
    inquiry,
    answers,
    [
      "all else stays as it is written",
      `the figure passes the goal at most once between any two of ${scan.length} points`,
    ],
  );
  const span = Math.min(Math.abs(scan[first].output - scan[Math.max(0, first - 1)].output), Math.abs(goal) || Infinity);
  if (
    !isWhole &&
    !inquiry.isSimulated &&
    Math.abs(best.output - goal) > 1e-4 * span + 4 * Number.EPSILON * Math.abs(goal)
  )
    context.reject(
      ["equals"],
      `At ${vary} = ${input.text(best.input)}, ${of} jumps from ${shown.text(near.output)} to ${shown.text(far.output)} without taking this value.`,
    );
  return {
    result: { value: best.input, output: best.output, methods: [method] },
    input: new Shown(vary, like, unit, !method.exact),
    output: new Shown(of, inquiry.quantities[0], unit, !method.exact),
    goal,
    isWhole,
    scan,
  };
}

export const goalSeek = defineAnalysis({
  description: "The value of an input at which a figure reaches a goal.",
  example: [...examplePair, "--vary", "repairTime", "--between", "[1 h, 100 h]", "--equals", "5 min"],
  schema,
  measures: {},
  varies: "figures",
  run,
  summary: ({ result, input, output, goal, isWhole }) => ({
    sentence: isWhole
      ? `${output.name} first passes ${output.text(goal).replace("≈ ", "")} when ${input.name} is ${input.text(result.value)}, and is then ${output.text(result.output)}.`
      : `${output.name} is ${output.text(result.output)} when ${input.name} is ${input.text(result.value)}.`,
    figures: [input.figure(input.name, result.value)],
    views: [],
  }),
  details({ result, input, output, goal, scan }) {
    const line = [...scan, { input: result.value, output: result.output }]
      .map((point): [number, number] => [point.input, point.output])
      .sort(([a], [b]) => a - b);
    return [
      {
        kind: "plot",
        title: `${output.name} against ${input.name}`,
        x: input.axis(line.map(([x]) => x)),
        y: output.axis(line.map(([, y]) => y)),
        series: [
          { label: output.name, mark: "line", points: line },
          { label: "Goal", mark: "dashed", points: [line[0], line[line.length - 1]].map(([x]) => [x, goal]) },
          { label: "Goal", mark: "dots", points: [[result.value, result.output]] },
        ],
      },
      methodNotes(result),
    ];
  },
});
