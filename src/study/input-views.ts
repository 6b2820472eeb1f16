import type { CommonCauseGroup } from "../analyses/systems/schema/common-causes.js";
import { commonCauseTable, componentTable } from "../analyses/systems/views/component-views.js";
import type { Component } from "../analyses/systems/schema/components.js";
import { formatOf } from "../analyses/numbers.js";
import type { TableView } from "../analyses/views.js";
import type { Quantity } from "../schema/units.js";
import type { Definition } from "./definitions.js";
import type { StudyScope } from "./study-scope.js";

/** Tables of the parameters and components that went into the results, with the values that they came to. */
export function inputViews(used: readonly Definition[], scope: StudyScope): TableView[] {
  const valuesIn = <Value>(section: Definition["section"]): [string, Value][] =>
    used
      .filter((definition) => definition.section === section)
      .map((definition) => [definition.name, scope.values.get(definition) as Value]);
  const parameters: TableView = {
    kind: "table",
    title: "Parameters",
    columns: [{ label: "Parameter" }, { label: "Value", format: "number" }, { label: "Description" }],
    rows: valuesIn<{ value: Quantity; description?: string }>("parameters").map(([name, { value, description }]) => [
      name,
      value.temperature === 1
        ? `${Number(value.value.toPrecision(6))} °C`
        : { value: value.value, format: formatOf(value) },
      description,
    ]),
  };
  return [
    parameters,
    componentTable(valuesIn<Component>("components"), scope.unit),
    commonCauseTable(valuesIn<CommonCauseGroup>("commonCauses")),
  ].filter((table) => table.rows.length > 0);
}
