import { type ReactNode, useMemo, useState } from "react";
import { FindField } from "../find-field.js";
import type { Logic, Target } from "./names.js";
import { type Part, partsOf } from "./parts.js";
import type { Context } from "./shared-commands.js";

interface Props {
  readonly context: Context;
  readonly parts: readonly Part[];
  readonly onFound: () => void;
}

const nameOf = (target: Target): string =>
  target.kind === "logic" ? target.logic.name : target.kind === "units" ? target.units.component : target.name;

/** Goes to a unit, block or gate by its name: on this page, or else on the page of something that uses it. */
export function Finder({ context, parts, onFound }: Props): ReactNode {
  const { names, analysis } = context;
  const [isUsed, setUsed] = useState(false);
  const users = useMemo((): ReadonlyMap<string, Logic> => {
    const logics = isUsed ? names.under([names.rootOf(analysis)]) : [];
    return new Map(logics.flatMap((logic) => names.targetsIn(logic).map((target) => [nameOf(target), logic] as const)));
  }, [names, analysis, isUsed]);
  const find = (name: string): void => {
    const user = users.get(name);
    if (!user) return;
    const matches = (part: Part): boolean => (part.units?.component ?? part.name) === name;
    const shown = parts.find(matches);
    if (shown) context.select(shown.id);
    else context.visit(user, partsOf(names, user, { folds: new Map(), budget: 0 }).find(matches)?.path);
    onFound();
  };
  return <FindField names={[...users.keys()]} onFocus={() => setUsed(true)} onFind={find} />;
}
