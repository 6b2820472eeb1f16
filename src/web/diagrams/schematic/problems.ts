import type { Path } from "../../../common/errors.js";
import type { StudyProblem } from "../../engine/messages.js";
import { idOf, type Item } from "../scene.js";
import { mistakesAt } from "../use-diagram.js";

/** Marks each item with the mistakes and warnings at its own place, and at that of its component. */
export function withProblems(
  items: readonly Item[],
  problems: readonly StudyProblem[],
  componentOf: (item: Item) => string | undefined,
): readonly Item[] {
  if (problems.length === 0) return items;
  const places = items.map((item) => {
    const component = componentOf(item);
    const paths: Path[] = component === undefined ? [item.path] : [item.path, ["components", component]];
    return paths.map((path) => idOf(path));
  });
  const all = new Set(places.flat());
  const [mistakes, warnings] = [mistakesAt(problems, all), mistakesAt(problems, all, "warning")];
  return items.map((item, at) => {
    const [problem, warning] = [mistakes, warnings].map((found) =>
      places[at].flatMap((place) => found.get(place) ?? []).at(0),
    );
    return problem || warning ? { ...item, problem, warning } : item;
  });
}
