import { groupBy } from "../../../common/group-by.js";
import { someOf } from "../../../common/suggest.js";
import { describeReading } from "../../load-table.js";
import { marksOf, methodNotes, omissionNotes } from "../../systems/views/method-views.js";
import type { Cell, Figure, Format, NotesView, Summary, View } from "../../views.js";
import type { SolvedOneLine } from "../one-line.js";
import type { OneLineResult } from "../result.js";
import { effectsTable, elementTable, maintainabilityTable } from "./element-tables.js";
import { alike, causeTable, cellsOf, dropTable, loadTable, weakPointTable, worstFirst } from "./load-tables.js";

const [mostInSummary, mostInFull] = [12, 25];

function indexFigures(result: OneLineResult, isFull: boolean): Figure[] {
  const { indices = {}, costPerYear } = result;
  const figure = (label: string, path: string, value: number | undefined, format: Format): Figure[] =>
    value === undefined ? [] : [{ label, value, format, ...marksOf(result, path) }];
  const index = (
    label: string,
    key: Exclude<keyof typeof indices, "forced">,
    format: Format,
    isMain = false,
  ): Figure[] => (isMain || isFull ? figure(label, `indices.${key}`, indices[key], format) : []);
  return [
    ...index("SAIFI, sustained interruptions a year", "saifi", "number", true),
    ...index("SAIDI, downtime a year", "saidi", "time", true),
    ...index("CAIDI, length of an interruption", "caidi", "time", true),
    ...index("ASAI, availability", "asai", "nines", true),
    ...index("MAIFI, momentary interruptions a year", "maifi", "number", Boolean(indices.maifi)),
    ...(isFull ? figure("SAIFI without planned work", "indices.forced.saifi", indices.forced?.saifi, "number") : []),
    ...(isFull ? figure("SAIDI without planned work", "indices.forced.saidi", indices.forced?.saidi, "time") : []),
    ...index("CAIFI, interruptions of a customer who has any in a year", "caifi", "number"),
    ...index("CTAIDI, downtime of such a customer", "ctaidi", "time"),
    ...index("ASIFI, interruptions a year by power", "asifi", "number"),
    ...index("ASIDI, downtime a year by power", "asidi", "time"),
    ...index("Energy not supplied a year, power × hours", "energyNotSupplied", "number", true),
    ...figure("Cost of outages a year", "costPerYear", costPerYear, "number"),
  ];
}

const perfectNotes = ({ perfect }: OneLineResult, most: number): NotesView[] =>
  perfect.length === 0
    ? []
    : [{ kind: "notes", title: "Taken as perfect, having no failure data", notes: [someOf(perfect, most)] }];

const readingNotes = ({ reading }: SolvedOneLine): NotesView[] =>
  reading ? [{ kind: "notes", title: "How the table was read", notes: [describeReading(reading)] }] : [];

/** Indices are averages over customers, so where none are counted the answer is that of the worst load. */
function headline({ result, network }: SolvedOneLine): Pick<Summary, "figures" | "remark"> {
  const [[name, own] = []] = worstFirst(result);
  if (name === undefined || !own) return { figures: [] };
  if (result.indices && network.loads.some(({ customers }) => customers !== undefined) && network.loads.length > 1)
    return { figures: indexFigures(result, false) };
  const cell = cellsOf(result, name);
  const figure = (label: string, value: Cell, more?: Partial<Figure>): Figure[] =>
    typeof value === "object" ? [{ label, ...value, ...more }] : [];
  const { steadyState: steady, at } = own;
  const [[mostOften, { interruptions: counts }]] = worstFirst(result).sort(
    ([, a], [, b]) => (b.interruptions?.sustained ?? 0) - (a.interruptions?.sustained ?? 0),
  );
  const whose = network.loads.length > 1 ? ", worst load" : "";
  return {
    figures: [
      ...figure(
        `Availability${whose}`,
        cell("steadyState.availability", steady?.availability, "nines", steady?.unavailability),
      ),
      ...figure(`Downtime a year${whose}`, cell("steadyState.downtimePerYear", steady?.downtimePerYear, "time")),
      ...figure(
        `Sustained interruptions a year${whose}`,
        cellsOf(result, mostOften)("interruptions.sustained", counts?.sustained, "number"),
      ),
      ...figure(
        "Chance of a forced interruption",
        whose ? undefined : cell("at.-1.unreliability", at?.at(-1)?.unreliability, "probability"),
        { at: at?.at(-1)?.time, isSince: true },
      ),
      ...indexFigures(result, false).filter(({ label }) => label.startsWith("Cost")),
    ],
    remark: whose ? { label: "Most downtime", text: name } : undefined,
  };
}

export function oneLineSummary(solved: SolvedOneLine): Summary {
  const { result, time } = solved;
  const [[name, worst] = []] = worstFirst(result);
  return {
    ...headline(solved),
    views: [
      ...loadTable(result, mostInSummary, false),
      ...(solved.network.loads.length > 1 ? dropTable(result, mostInSummary, 3, time) : []),
      ...(name !== undefined && worst ? causeTable([name], worst, 5) : []),
      ...perfectNotes(result, 12),
      ...(solved.reading?.unusedColumns.length ? readingNotes(solved) : []),
      ...omissionNotes(result),
    ],
  };
}

export function oneLineDetails(solved: SolvedOneLine): View[] {
  const { result, network, time } = solved;
  const indices = indexFigures(result, true).map(({ label, ...value }) => [label, value]);
  const causes = alike(worstFirst(result), (own) => own.outageCauses);
  const figuresOf = (figures: readonly string[]): string[] => {
    const byFigure = groupBy(figures, (figure) =>
      figure.startsWith("loads.") ? figure.slice(figure.lastIndexOf(".") + 1) : figure,
    );
    const namesOf = (own: readonly string[]): string[] =>
      own.map((figure) => figure.slice("loads.".length, figure.lastIndexOf(".")));
    return [...byFigure].map(([figure, own]) =>
      own[0] === figure || own.length === network.loads.length ? figure : `${figure} of ${someOf(namesOf(own))}`,
    );
  };
  return [
    ...readingNotes(solved),
    ...loadTable(result, Infinity, true),
    ...dropTable(result, Infinity, 8, time),
    ...(indices.length > 0
      ? [
          {
            kind: "table",
            title: "Indices (IEEE 1366)",
            columns: [{ label: "Index" }, { label: "Value", format: "number" }],
            rows: indices,
          } as const,
        ]
      : []),
    ...weakPointTable(result, Infinity, 40),
    ...causes.slice(0, mostInFull).flatMap(([names, own]) => causeTable(names, own, Infinity)),
    ...(causes.length > mostInFull
      ? [
          {
            kind: "notes",
            title: "Causes of the other loads",
            notes: [`Only the ${mostInFull} worst are shown. The JSON result has them all.`],
          } as const,
        ]
      : []),
    ...effectsTable(result),
    ...maintainabilityTable(result),
    elementTable(network, time),
    ...perfectNotes(result, Infinity),
    methodNotes({ methods: result.methods.map((own) => ({ ...own, figures: figuresOf(own.figures) })) }),
    { kind: "notes", title: "How the network behaves", notes: solved.assumptions },
    ...omissionNotes(result),
  ];
}
