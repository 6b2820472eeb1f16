// What the workbench's drawing of a one-line needs from the engine: the rows of its table, and what failures do.
import { BathtubError } from "../../../common/errors.js";
import type { AnalysisContext } from "../../analysis-type.js";
import { loadTable } from "../../load-table.js";
import type { OneLineElement } from "../../views.js";
import { type Remark, withComponents, type WrittenElement } from "../network/elements.js";
import { networkOf } from "../network/network.js";
import { checkedNetwork } from "../network/read-network.js";
import type { OneLineInput } from "../schema.js";
import { type NetworkState, stateAfter } from "../state.js";
import { drawnElements } from "./drawing.js";

export interface TableElement extends OneLineElement {
  /** The name in its row, which it shares with its other copies. */
  readonly writtenAs: string;
  readonly problem?: string;
  readonly warning?: string;
}

export interface OneLineConditions {
  readonly rows: readonly TableElement[];
  /** Absent with no failure, or while the network has mistakes. */
  readonly state?: NetworkState;
}

/** The study's own run reports the mistakes. */
async function despiteMistakes<Value>(work: () => Value | Promise<Value>): Promise<Value | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof BathtubError) return undefined;
    throw error;
  }
}

/** Every row that can be read, even if others cannot, with what is wrong with its place in the network. */
async function tableElements(input: OneLineInput, context: AnalysisContext): Promise<TableElement[]> {
  const { table: source } = input;
  if (!source) return [];
  const { elementHeaders, elementsInTable } = await import("../network/element-table.js");
  let read: readonly WrittenElement[] = [];
  await despiteMistakes(() =>
    loadTable(source, elementHeaders, context, ["table"], (table) => (read = elementsInTable(table, context.scope))),
  );
  const [problems, warnings] = [new Map<string, string>(), new Map<string, string>()];
  const rows = read.map((row) => {
    const [report, warn] = [problems, warnings].map(
      (found): Remark =>
        (_, message, hint) =>
          void found.set(row.name, hint ? `${message} ${hint}` : message),
    );
    return { ...row, report, warn };
  });
  await despiteMistakes(() => checkedNetwork(input, rows, context));
  const network = networkOf(
    rows.flatMap((row) => withComponents(row, context.scope)),
    0,
  );
  return drawnElements(network).map((element, index) => {
    const { writtenAs } = network.elements[index];
    return { ...element, writtenAs, problem: problems.get(writtenAs), warning: warnings.get(writtenAs) };
  });
}

export async function oneLineConditions(
  input: OneLineInput,
  failed: readonly string[],
  context: AnalysisContext,
): Promise<OneLineConditions> {
  const state = failed.length > 0 ? await despiteMistakes(() => stateAfter(input, failed, context)) : undefined;
  return { rows: await tableElements(input, context), state };
}
