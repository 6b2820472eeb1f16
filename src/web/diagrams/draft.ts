import type { Path } from "../../common/errors.js";
import { applyToData, type Edit, valueAt } from "../edits/data.js";
import { startsWith } from "./scene.js";

/** A place that keeps up with the edits around it. */
export interface Mark {
  path: Path;
}

/** What a command does: one step of undo, and what to select after it. */
export interface Change {
  readonly edits: readonly Edit[];
  readonly select?: Path;
  /** The table files that change with it. */
  readonly tables?: ReadonlyMap<string, Uint8Array>;
}

/** A change in the making, for those that take several edits. */
export class Draft {
  data: unknown;
  readonly #edits: Edit[] = [];
  readonly #marks: Mark[] = [];

  constructor(data: unknown) {
    this.data = data;
  }

  at(path: Path): unknown {
    return valueAt(this.data, path);
  }

  mark(path: Path): Mark {
    const mark = { path };
    this.#marks.push(mark);
    return mark;
  }

  apply(edit: Edit): void {
    this.data = applyToData(this.data, edit);
    this.#edits.push(edit);
  }

  set(path: Path, value: unknown): void {
    this.apply({ kind: "set", path, value });
  }

  insert(list: Path, index: number, value: unknown): Path {
    this.apply({ kind: "insert", path: list, index, value });
    this.#shift(list, index, 1);
    return [...list, index];
  }

  append(list: Path, value: unknown): Path {
    const items = this.at(list);
    return this.insert(list, Array.isArray(items) ? items.length : 0, value);
  }

  remove(path: Path): void {
    this.apply({ kind: "remove", path });
    const index = path.at(-1);
    if (typeof index === "number") this.#shift(path.slice(0, -1), index + 1, -1);
  }

  /** Says that what was at `from` is now at `to`. */
  relocate(from: Path, to: Path): void {
    for (const mark of this.#marks)
      if (startsWith(mark.path, from)) mark.path = [...to, ...mark.path.slice(from.length)];
  }

  done(select?: Path): Change {
    return { edits: this.#edits, select };
  }

  #shift(list: Path, first: number, by: number): void {
    for (const mark of this.#marks) {
      const index = mark.path[list.length];
      if (startsWith(mark.path, list) && typeof index === "number" && index >= first)
        mark.path = mark.path.with(list.length, index + by);
    }
  }
}
