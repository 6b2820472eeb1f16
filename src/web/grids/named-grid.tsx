// The grid of components or of parameters, with the form for the selected one.
import { type ReactNode, useEffect, useMemo, useState } from "react";
import { matcherFor } from "../../formats/tables/headers.js";
import { tableFromRows } from "../../formats/tables/read-table.js";
import { lifeUnit } from "../../schema/units.js";
import { applyToData, type Edit } from "../edits/edit.js";
import { renameEdits } from "../edits/rename.js";
import { TableFiles } from "../edits/table-files.js";
import { atField } from "../forms/form-context.js";
import { slotAt } from "../forms/slot.js";
import { StudyForm } from "../forms/study-form.js";
import { textOf } from "../forms/words.js";
import { notifyOf } from "../state/notices.js";
import { sectionOf } from "../state/parsed.js";
import { actions, useWorkspace } from "../state/workspace.js";
import { Button, EmptyState } from "../ui/controls.js";
import { componentEdits } from "./component-keys.js";
import { componentRows, componentsIn } from "./component-table.js";
import { cursorAt, targetOf } from "./cursor.js";
import { DataGrid, useCursor } from "./data-grid.js";
import { ImportDialog } from "./import-dialog.js";
import { type Mark, sentenceOf } from "./marks.js";
import { namedChange, type NamedSection, namedSheet } from "./named-sheet.js";
import {
  localDecimal,
  planPaste,
  readClipboard,
  rowsInWords,
  startsWithHeaders,
  type Target,
  withDecimal,
} from "./paste.js";
import { type Change, positions, Refusal } from "./sheet.js";
import { chooseTable, type TableFile } from "./table-files.js";

const advice = {
  components:
    "Give each a rate (2 /y, 50 FIT), an MTBF, a life or a probability, and an MTTR if it is repaired. Type, or paste from a spreadsheet.",
  parameters:
    "A named value, such as callOut = 4 h, can stand wherever a number does, and be varied in what-if analyses.",
};
const isText = (header: string): boolean => ["Name", "Description", "Like", "Life"].includes(header);

function NamedGrid({ section, name }: { readonly section: NamedSection; readonly name: string }): ReactNode {
  const { data, problems, edit, notify } = useWorkspace();
  const entries = sectionOf(data, section);
  const sheet = useMemo(() => namedSheet(section, entries), [section, entries]);
  const [cursor, setCursor] = useCursor(sheet);
  const [note, setNote] = useState<string>();
  const [imported, setImported] = useState<TableFile>();
  useEffect(() => {
    if (sheet.names.includes(name)) setCursor(cursorAt({ row: sheet.names.indexOf(name), column: 0 }));
  }, [name]);
  const marks = useMemo(() => {
    const rows = new Map(sheet.names.map((one, row) => [one, row]));
    return problems.flatMap((problem): Mark[] => {
      const [own, entry, key] = problem.path ?? [];
      const column = sheet.keys.indexOf(String(key ?? "value")) + 1;
      const message = `${entry}: ${sentenceOf(atField(problem, data))}`;
      return own === section && entry !== undefined
        ? [{ severity: problem.severity, message, row: rows.get(String(entry)), column }]
        : [];
    });
  }, [problems, sheet, section, data]);

  const report = (error: unknown): void =>
    error instanceof Refusal ? notify(error.message, "error") : notifyOf(error);
  const change = async (wanted: Change, said?: string): Promise<void> => {
    if (wanted.kind !== "write") return;
    const { edits, renames } = namedChange(section, entries, wanted);
    const files = new TableFiles(actions.readFile);
    for (const [old, next] of renames)
      edits.push(...(await renameEdits(edits.reduce(applyToData, data), [section, old], next, files)));
    setNote(edit(edits, files.written) ? said : undefined);
  };
  const paste = async (target: Target, text: string): Promise<void> => {
    const match = matcherFor(section === "components" ? componentRows.headers : { name: "parameter", value: "" });
    const [cells, decimals] = [readClipboard(text, match), { own: "point", local: localDecimal() } as const];
    const hasHeaders = startsWithHeaders(cells, match, sheet.headers);
    if (!hasHeaders || section === "parameters") {
      const plan = planPaste({ ...sheet, rowCount: Infinity }, target, cells.slice(hasHeaders ? 1 : 0), {
        match: () => undefined,
        isText,
        ...decimals,
      });
      return change(plan.change, plan.note);
    }
    const numeric = positions(cells[0].length).filter(
      (at) => !Object.hasOwn(componentRows.texts ?? {}, match(cells[0][at])?.key ?? "name"),
    );
    const read = withDecimal(cells.slice(1), numeric, decimals);
    const table = tableFromRows([cells[0], ...read.cells], componentRows.headers);
    const components = componentsIn(table, lifeUnit(textOf(data.unit) || undefined));
    const unused =
      table.extraColumns.length > 0 ? `Not used: ${table.extraColumns.map(({ header }) => header).join(", ")}.` : "";
    if (edit(componentEdits(data, components)))
      setNote(
        [
          `Pasted ${rowsInWords(components.size)} by their headers.`,
          read.note,
          unused,
          ...table.warnings.map(sentenceOf),
        ].join(" "),
      );
  };

  const target = targetOf(cursor);
  const chosen = sheet.names.slice(target.row, target.row + target.rows);
  const current = sheet.names.at(cursor.at.row);
  const remove = (): boolean => edit(chosen.flatMap((one): Edit[] => slotAt(data, [section, one]).clear()));
  return (
    <div className="named-grid">
      <div className="named-table">
        <div className="toolbar">
          <Button icon="remove" disabled={chosen.length === 0} onClick={remove}>
            {chosen.length > 1 ? `Delete ${rowsInWords(chosen.length)}` : "Delete"}
          </Button>
          {section === "components" && (
            <Button icon="folder" onClick={() => void chooseTable().then(setImported, notifyOf)}>
              Import a table…
            </Button>
          )}
        </div>
        <DataGrid
          label={section === "components" ? "Components" : "Parameters"}
          {...{ sheet, marks, cursor }}
          status={note ?? advice[section]}
          onCursor={setCursor}
          onChange={(wanted) => void change(wanted).catch(report)}
          onPaste={(place, text) => void paste(place, text).catch(report)}
        />
      </div>
      <aside className="named-form" aria-label={current === undefined ? "Details" : `Details of ${current}`}>
        {current === undefined ? (
          <EmptyState title={`A new ${section.slice(0, -1)}`}>
            Type its name in the last row. All its settings then appear here.
          </EmptyState>
        ) : (
          <>
            <h2>{current}</h2>
            <StudyForm path={[section, current]} />
          </>
        )}
      </aside>
      {imported && <ImportDialog file={imported} purpose="components" onClose={() => setImported(undefined)} />}
    </div>
  );
}

export const ComponentGrid = ({ name }: { readonly name: string }): ReactNode => (
  <NamedGrid section="components" name={name} />
);
export const ParameterGrid = ({ name }: { readonly name: string }): ReactNode => (
  <NamedGrid section="parameters" name={name} />
);
