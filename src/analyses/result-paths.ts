// Figures of a result, by their paths.
import { isRecord } from "../common/records.js";
import type { Method } from "../system/figures/result.js";

/** Whether a method is that of a figure such as `at.reliability`. */
export const covers = ({ figures }: Method, figure: string): boolean =>
  figures.some((name) => name === figure || figure.startsWith(`${name}.`));

/** What lies at a path such as `at.-1.reliability`. */
export const lookUp = (root: unknown, path: string): unknown =>
  path
    .split(".")
    .reduce((part, key) => (Array.isArray(part) ? part.at(Number(key)) : isRecord(part) ? part[key] : undefined), root);
