import { BathtubError } from "../../../common/errors.js";
import type { TableReading } from "../../../formats/tables/table.js";
import type { AnalysisContext } from "../../analysis-type.js";
import { loadTable } from "../../load-table.js";
import type { OneLineInput } from "../schema.js";
import { checkNetwork } from "./checks.js";
import { elementsInStudy, withComponents, type WrittenElement } from "./elements.js";
import { isSupply, type Network, networkOf } from "./network.js";

/** The network of the study's elements and these rows, and whether a mistake has been reported of any element so far. */
export function checkedNetwork(
  input: OneLineInput,
  rows: readonly WrittenElement[],
  context: AnalysisContext,
): { network: Network; hasMistakes: () => boolean } {
  let mistakes = 0;
  const elements = [...elementsInStudy(input, context), ...rows].flatMap((own) => {
    const report: WrittenElement["report"] = (keys, message, hint) => {
      mistakes++;
      own.report(keys, message, hint);
    };
    return withComponents({ ...own, report }, context.scope);
  });
  const network = networkOf(elements, input.switchingTime ?? 0);
  const place = input.elements ? ["elements"] : input.table ? ["table"] : [];
  if (!elements.some(isSupply)) context.reject(place, "A one-line needs an element of the kind source or generator.");
  if (network.loads.length === 0) context.reject(place, "A one-line needs an element of the kind load.");
  checkNetwork(network);
  return { network, hasMistakes: () => mistakes > 0 };
}

/** `use` runs while the table is open, so that what it reports of an element is located at its row. */
export async function withNetwork<Value>(
  input: OneLineInput,
  context: AnalysisContext,
  use: (network: Network, stopAtMistakes: () => void) => Value,
): Promise<{ readonly value: Value; readonly reading?: TableReading }> {
  const read = (rows: readonly WrittenElement[], throwIfAny?: () => void): Value => {
    const { network, hasMistakes } = checkedNetwork(input, rows, context);
    const stopAtMistakes = (): void => {
      throwIfAny?.();
      if (hasMistakes()) throw new BathtubError([]);
    };
    stopAtMistakes();
    const value = use(network, stopAtMistakes);
    stopAtMistakes();
    return value;
  };
  if (!input.table) return { value: read([]) };
  const { elementHeaders, elementsInTable } = await import("./element-table.js");
  return loadTable(input.table, elementHeaders, context, ["table"], (table) => {
    const rows = elementsInTable(table, context.scope);
    table.throwIfAny();
    return read(rows, () => table.throwIfAny());
  });
}
