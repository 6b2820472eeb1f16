import type { Path } from "../../common/errors.js";
import type { Edit } from "../edits/data.js";
import { TableFiles } from "../edits/table-files.js";
import type { Change } from "./draft.js";

/** A change that may reach into the study's table files. */
export async function withTables(
  readFile: (path: string) => Promise<Uint8Array>,
  editsFor: (files: TableFiles) => Promise<Edit[]>,
  select?: Path,
): Promise<Change> {
  const files = new TableFiles(readFile);
  return { edits: await editsFor(files), tables: files.written, select };
}
