// What `explain` and `diff` print.
import { methodNotes } from "../analyses/systems/views/method-views.js";
import type { Format } from "../analyses/views.js";
import { type VerdictName, verdictWords } from "../analyses/what-if/requirement-result.js";
import { describeLocation } from "../common/errors.js";
import { isRecord } from "../common/records.js";
import { lifeUnit } from "../schema/units.js";
import type { Difference, MovedFigure } from "../study/diff/diff.js";
import type { Explanation, Step } from "../study/explain.js";
import { formatNumber, formatValue } from "./numbers.js";
import { aligned, printable, wrap } from "./plain-text.js";

const indented = (lines: readonly string[], by = "  "): string[] => lines.map((line) => line && by + line);
const table = (rows: readonly (readonly string[])[]): string[] => aligned(rows.map((row) => row.map(printable)));
const section = (title: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? [[title, ...indented(lines)].join("\n")] : [];
const shortened = (text: string, most: number): string => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

/** A value on one line, as YAML would have it but for quotes. */
function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  return isRecord(value)
    ? `{ ${Object.entries(value)
        .map(([key, inner]) => `${key}: ${inline(inner)}`)
        .join(", ")} }`
    : String(value);
}

const placeOf = ({ location: { file, line } }: Pick<Step, "location">): string => describeLocation({ file, line });

export function explanationText(explanation: Explanation, width = 100): string {
  const { figure, value, format, exact, steps, files } = explanation;
  const unit = lifeUnit(explanation.unit);
  const paragraph = (text: string): string[] => wrap(printable(text), width - 6);
  const ofKind = (kind: Step["kind"]): Step[] => steps.filter((step) => step.kind === kind);
  const analysis = (step: Step): string[] => {
    const type = isRecord(step.written) ? String(step.written.type) : "";
    const uses = step.uses.length > 12 ? [...step.uses.slice(0, 10), `${step.uses.length - 10} more`] : step.uses;
    return section(printable(`${step.name}  ${type}  ${placeOf(step)}`), [
      ...step.figures.map((one) =>
        printable(`${one.figure} = ${formatValue({ ...one, isApproximate: !one.exact }, unit)}`),
      ),
      ...methodNotes({ methods: step.methods ?? [] }).notes.flatMap(paragraph),
      ...(uses.length > 0 ? paragraph(`It takes ${uses.join(", ")}.`) : []),
      ...(step.files?.length ? paragraph(`It reads ${step.files.join(", ")}.`) : []),
    ]);
  };
  const rows = (kind: Step["kind"]): string[] =>
    table(
      ofKind(kind).map((step) => [
        step.name,
        placeOf(step),
        ...step.figures.map((one) => formatValue({ ...one, isApproximate: !one.exact }, unit)),
        shortened(inline(step.written), 160),
      ]),
    );
  const parts = [
    printable(`${figure} = ${formatValue({ value, format, isApproximate: !exact }, unit)}`),
    ...ofKind("analysis").flatMap(analysis),
    ...section("Blocks and gates", rows("logic")),
    ...section("Components", rows("component")),
    ...section("Common causes", rows("common-cause")),
    ...section("Parameters", rows("parameter")),
    ...section("Files, with their SHA-256", table(files.map(({ name, sha256 = "" }) => [name, sha256]))),
  ];
  return `${parts.join("\n\n")}\n`;
}

const mostFigures = 8;

export function differenceText(
  { inputs, figures, analyses, requirements, unit: unitName }: Difference,
  isInFull = false,
): string {
  const unit = lifeUnit(unitName);
  const show = (value: number | undefined, format: Format, exact = true): string =>
    value === undefined ? "none" : formatValue({ value, format, isApproximate: !exact }, unit).replace(/ \(.*\)$/, "");
  // A chance near 1 hardly changes as a share of itself, however much that matters.
  const changeOf = ({ old, format }: MovedFigure, now: number | undefined): string => {
    const share = old === undefined || now === undefined || format === "nines" ? Number.NaN : now / old - 1;
    return Number.isFinite(share) ? `${share < 0 ? "" : "+"}${formatNumber(100 * share, 3)} %` : "";
  };
  const causesOf = (figure: MovedFigure): string => {
    const { causes, format } = figure;
    const listed = causes.slice(0, 4).map(({ inputs: names, alone }) => {
      const size =
        causes.length > 1 && alone !== undefined ? ` (${changeOf(figure, alone) || show(alone, format)})` : "";
      return names.join(" with ") + size;
    });
    return [...listed, ...(causes.length > 4 ? [`${causes.length - 4} more`] : [])].join(", ");
  };
  const moved = [...new Set(figures.map(({ analysis }) => analysis))].flatMap((name) => {
    const own = figures.filter(({ analysis }) => analysis === name);
    const shown = isInFull ? own : own.slice(0, mostFigures);
    const rows = shown.map((one) => [
      one.figure,
      show(one.old, one.format, one.exact),
      show(one.new, one.format, one.exact),
      changeOf(one, one.new),
      causesOf(one),
    ]);
    const rest =
      own.length > shown.length ? [`${own.length - shown.length} more figures moved; --details lists them.`] : [];
    const gone = own.slice(shown.length).filter((one) => one.new === undefined);
    const holders = new Set(gone.map(({ figure }) => figure.replace(/(\.(?:at\[\d+\]\.)?\w+).*/, "$1")));
    const lost = holders.size > 0 ? [printable(`Figures have gone from ${[...holders].slice(0, 10).join(", ")}.`)] : [];
    return section(printable(name), [
      ...table([["Figure", "Old", "New", "Change", "Moved by (each alone)"], ...rows]),
      ...rest,
      ...lost,
    ]);
  });
  const written = (value: unknown): string => (value === undefined ? "none" : shortened(inline(value), 44));
  const changed = inputs.map((one) => [
    one.input,
    written(one.old),
    written(one.new),
    one.location ? placeOf({ location: one.location }) : "SHA-256 of the data",
  ]);
  const verdict = (one?: { readonly verdict: VerdictName }): string => (one ? verdictWords[one.verdict] : "none");
  const parts = [
    ...(inputs.length > 0
      ? section("Changed inputs", table([["Input", "Old", "New", ""], ...changed]))
      : ["No input has changed."]),
    ...(moved.length > 0 ? moved : ["No figure has moved."]),
    ...section(
      "Analyses",
      table([...analyses.added.map((name) => [name, "added"]), ...analyses.removed.map((name) => [name, "removed"])]),
    ),
    ...section(
      "Requirements",
      requirements.length > 0
        ? table([
            ["Old", "New", ""],
            ...requirements.map((one) => [verdict(one.old), verdict(one.new), one.requirement]),
          ])
        : [],
    ),
  ];
  return `${parts.join("\n\n")}\n`;
}
