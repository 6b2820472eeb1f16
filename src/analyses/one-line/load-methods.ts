// How each figure of a one-line's loads was obtained.
import { groupBy } from "../../common/group-by.js";
import { present } from "../../common/records.js";
import type { Method } from "../../system/figures/result.js";
import type { OutputSolution } from "../../system/plan/output-planner.js";
import { covers } from "../result-paths.js";
import type { LoadResult, OneLineFigures } from "./result.js";

const steadyRate = "forced interruptions come at their long-run rate from the start; planned ones do not count";

export const isExactFor = ({ exact }: OutputSolution, figure: string): boolean =>
  exact?.methods.some((own) => own.exact && covers(own, figure)) ?? false;

export function methodsOf(solution: OutputSolution, figures: Omit<LoadResult, "methods">): Method[] {
  const { longRun, exact, firstDrops } = solution;
  const given = (...keys: (keyof typeof figures)[]): string[] => keys.filter((key) => figures[key] !== undefined);
  const { method = { solver: "bdd", exact: true, assumptions: ["nothing that supplies it can fail"] }, split } =
    longRun ?? {};
  const isSplit = split && (figures.interruptions?.momentary || figures.interruptions?.planned.sustained);
  const ofLife = (key: "at" | "mttf"): Omit<Method, "figures"> => {
    const name = key === "at" ? "at.reliability" : key;
    if (isExactFor(solution, name)) return exact?.methods.find((own) => covers(own, name)) ?? method;
    return (
      (key === "at" && firstDrops?.method) || { solver: "failure-frequency", exact: false, assumptions: [steadyRate] }
    );
  };
  const methods: Method[] = [
    {
      ...method,
      figures: given(
        "steadyState",
        "energyNotSupplied",
        ...(isSplit ? [] : (["interruptions", "costPerYear"] as const)),
      ),
    },
    {
      ...(split ?? method),
      figures: given(...(isSplit ? (["interruptions", "costPerYear"] as const) : []), "outageCauses", "importance"),
    },
    ...(["at", "mttf"] as const).map((key) => ({ ...ofLife(key), figures: given(key) })),
  ];
  return merged(methods);
}

const merged = (methods: readonly Method[]): Method[] =>
  [
    ...groupBy(
      methods.filter(({ figures }) => figures.length > 0),
      (own) => JSON.stringify({ ...own, figures: 0 }),
    ).values(),
  ].map((alike) => ({
    ...alike[0],
    figures: alike.flatMap(({ figures }) => figures),
  }));

/** The loads' methods under their whole paths. The totals are as good as the worst of what they add up. */
export function rootMethods(
  loads: readonly (readonly [string, LoadResult])[],
  { indices, costPerYear }: Omit<OneLineFigures, "loads">,
): Method[] {
  const methods = merged(
    loads.flatMap(([name, own]) =>
      own.methods.map((method) => ({ ...method, figures: method.figures.map((figure) => `loads.${name}.${figure}`) })),
    ),
  );
  const behind = methods.filter(({ figures }) => figures.some((figure) => figure.endsWith(".interruptions")));
  const worst = behind.find(({ exact }) => !exact) ?? behind[0];
  const totals = Object.keys(present({ indices, costPerYear }));
  return methods.map((own) => (own === worst ? { ...own, figures: [...totals, ...own.figures] } : own));
}
