// The results of a one-line that have an entry for each element, and what they say of each load.
import { present } from "../../common/records.js";
import type { Method } from "../../system/figures/result.js";
import type { AnalysisContext } from "../analysis-type.js";
import type { PowerSystem } from "./compile/power-system.js";
import { failureEffects } from "./failure-effects.js";
import { maintainabilityOf } from "./maintainability.js";
import type { LoadResult, OneLineResult } from "./result.js";
import type { OneLineInput } from "./schema.js";
import { whatIfModel } from "./what-if-model.js";

type ElementFigures = Pick<OneLineResult, "failureEffects" | "maintainability" | "methods" | "omitted">;

export function solveElements(
  system: PowerSystem,
  input: OneLineInput,
  year: number,
  context: AnalysisContext,
): ElementFigures {
  const { control, scope } = context;
  const [wantsEffects, wantsOutages] = (["failureEffects", "maintainability"] as const).map(
    (figure) => !control.figures && (input.compute?.includes(figure) ?? true),
  );
  if (!wantsEffects && !wantsOutages) return { methods: [] };
  const whatIf = whatIfModel(system, context);
  const { table, reason } = wantsOutages ? maintainabilityOf(system, whatIf, input, year, control) : {};
  const methods: (Method | false)[] = [
    wantsEffects && {
      figures: ["failureEffects"],
      solver: "the network's logic",
      exact: true,
      assumptions: ["one failure at a time, and every other element does its job"],
    },
    wantsOutages &&
      !reason && {
        figures: ["maintainability"],
        solver: "cut-sets",
        exact: false,
        assumptions: [
          "the risks are those of sustained interruptions, and are good to about 10 %",
          "no other planned work is under way, and no repair waits for a crew or a part",
          "a generator that planned work needs is refuelled",
        ],
      },
  ];
  return present({
    failureEffects: wantsEffects ? failureEffects(system, whatIf, scope.unit) : undefined,
    maintainability: table,
    methods: methods.flatMap((own) => own || []),
    omitted: reason === undefined ? undefined : [{ figure: "maintainability.risk", reason }],
  });
}

export function withWeakPoints(
  loads: Readonly<Record<string, LoadResult>>,
  { failureEffects: effects, maintainability }: ElementFigures,
): [string, LoadResult][] {
  const byLoad = <Entry>(
    table: Readonly<Record<string, Entry>> | undefined,
    loadsOf: (entry: Entry) => readonly string[],
  ): Map<string, string[]> | undefined => {
    const lists = table && new Map(Object.keys(loads).map((load): [string, string[]] => [load, []]));
    for (const [element, entry] of Object.entries(table ?? {}))
      for (const load of loadsOf(entry)) lists?.get(load)?.push(element);
    return lists;
  };
  const single = byLoad(effects, (entry) =>
    entry.effects.flatMap((own) => (own.effect === "momentary" && own.lostAgain === undefined ? [] : own.loads)),
  );
  const needed = byLoad(maintainability, ({ interrupts }) => interrupts);
  return Object.entries(loads).map(([name, { methods, ...own }]) => {
    const [singlePoints, notMaintainable] = [single?.get(name), needed?.get(name)];
    return [
      name,
      present({
        ...own,
        singlePoints,
        singlePointCount: singlePoints?.length,
        notMaintainable,
        notMaintainableCount: notMaintainable?.length,
        methods,
      }),
    ];
  });
}
