// A one-line that is too large for a page is cut into sheets, which connectors join.
import type { OneLineElement } from "../../../analyses/views.js";
import { groupBy } from "../../../common/group-by.js";
import { type Oriented, orient } from "./orient.js";
import type { Connector } from "./figures.js";
import { sheetNumbers } from "./sheet-numbers.js";

export interface Sheet {
  readonly elements: readonly Oriented[];
  readonly connectors: readonly Connector[];
}

export function sheetsOf(elements: readonly OneLineElement[]): Sheet[] {
  const oriented = orient(elements);
  const sheets = [...groupBy(oriented, sheetNumbers(oriented))]
    .sort(([a], [b]) => a - b)
    .map(([, own]) => ({ elements: own, connectors: [] as Connector[] }));
  const ends = sheets.flatMap(({ elements: own }, sheet) =>
    own.flatMap(({ element, above, below }) => [
      ...above.map((bus) => ({ bus, sheet, isFeeder: false })),
      ...(below === undefined ? [] : [{ bus: below, sheet, isFeeder: element.kind !== "bus" }]),
    ]),
  );
  for (const [bus, own] of groupBy(ends, (end) => end.bus)) {
    const home = (own.find(({ isFeeder }) => isFeeder) ?? own[0]).sheet;
    const others = [...new Set(own.map(({ sheet }) => sheet))].filter((sheet) => sheet !== home);
    if (others.length > 0) sheets[home].connectors.push({ above: [bus], sheets: others });
    for (const sheet of others) {
      const isUsed = own.some((end) => end.sheet === sheet && !end.isFeeder);
      sheets[sheet].connectors.push({ ...(isUsed ? { above: [], below: bus } : { above: [bus] }), sheets: [home] });
    }
  }
  return sheets;
}
