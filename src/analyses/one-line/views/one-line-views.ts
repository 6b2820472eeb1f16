import { groupBy } from "../../../common/group-by.js";
import { describeReading } from "../../load-table.js";
import { marksOf, methodNotes, omissionNotes } from "../../systems/views/method-views.js";
import type { Cell, Figure, Format, NotesView, Summary, TableView, View } from "../../views.js";
import type { SolvedOneLine } from "../one-line.js";
import type { LoadResult, OneLineResult } from "../result.js";
import { effectsTable, elementTable, maintainabilityTable, someOf } from "./element-tables.js";

const [mostInSummary, mostInFull] = [12, 25];

/** A load's figures with their intervals, under a name of our own, since the load's may hold dots. */
function cellsOf(
  result: OneLineResult,
  name: string,
): (path: string, value: number | undefined, format: Format, complement?: number) => Cell {
  const own = {
    ...result.loads?.[name],
    methods: result.loads?.[name].methods ?? [],
    intervals: result.intervals?.loads?.[name],
    standardErrors: result.standardErrors?.loads?.[name],
  };
  return (path, value, format, complement) =>
    value === undefined ? undefined : { value, format, complement, ...(value !== 0 && marksOf(own, path)) };
}

function worstFirst({ loads = {} }: OneLineResult): [string, LoadResult][] {
  return Object.entries(loads).sort(
    ([, a], [, b]) => (b.steadyState?.unavailability ?? 0) - (a.steadyState?.unavailability ?? 0),
  );
}

function loadTable(result: OneLineResult, most: number, isFull: boolean): TableView[] {
  const all = Object.entries(result.loads ?? {});
  const shown = all.length > most ? worstFirst(result).slice(0, most) : all;
  const has = (read: (own: LoadResult) => number | undefined): boolean => all.some(([, own]) => read(own));
  const [hasMomentary, hasPlanned] = [
    has((own) => own.interruptions?.momentary),
    has((own) => own.interruptions?.planned.downtime),
  ];
  const rows = shown.map(([name, own]): Cell[] => {
    const cell = cellsOf(result, name);
    const { steadyState: steady, interruptions: counts } = own;
    const planned = counts && counts.planned.sustained + counts.planned.momentary;
    return [
      name,
      cell("interruptions.forced.sustained", counts?.forced.sustained, "number"),
      hasMomentary ? cell("interruptions.forced.momentary", counts?.forced.momentary, "number") : undefined,
      hasPlanned ? cell("interruptions.planned.sustained", planned, "number") : undefined,
      cell("steadyState.downtimePerYear", steady?.downtimePerYear, "time"),
      hasPlanned && isFull ? cell("interruptions.planned.downtime", counts?.planned.downtime, "time") : undefined,
      cell("steadyState.availability", steady?.availability, "nines", steady?.unavailability),
      isFull ? cell("mttf", own.mttf, "time") : undefined,
      isFull ? cell("energyNotSupplied", own.energyNotSupplied, "number") : undefined,
      isFull ? cell("costPerYear", own.costPerYear, "number") : undefined,
      own.singlePointCount,
    ];
  });
  const columns = [
    { label: "Load" },
    ...["Sustained a year", "Momentary a year", "Planned a year"].map((label) => ({
      label,
      format: "number" as const,
    })),
    { label: "Downtime a year", format: "time" as const },
    { label: "Of that planned", format: "time" as const },
    { label: "Availability", format: "nines" as const },
    { label: "MTTF", format: "time" as const },
    ...["Energy not supplied", "Cost a year"].map((label) => ({ label, format: "number" as const })),
    { label: "Single points", format: "count" as const },
  ];
  const title =
    all.length > most
      ? `Interruptions of the ${most} loads with the most downtime, of ${all.length}`
      : "Interruptions of each load";
  return all.length === 0
    ? []
    : [
        {
          kind: "table",
          title,
          columns,
          rows,
          note: hasPlanned ? "The sustained and momentary interruptions are the forced ones." : undefined,
        },
      ];
}

function dropTable(
  result: OneLineResult,
  most: number,
  mostTimes: number,
  time: (value: number) => string,
): TableView[] {
  const loads =
    Object.keys(result.loads ?? {}).length > most
      ? worstFirst(result).slice(0, most)
      : Object.entries(result.loads ?? {});
  const times = [...(loads.find(([, own]) => own.at)?.[1].at ?? []).entries()].slice(-mostTimes);
  const rows = loads.map(([name, own]) => [
    name,
    ...times.map(([at]) => cellsOf(result, name)(`at.${at}.unreliability`, own.at?.[at].unreliability, "probability")),
  ]);
  const columns = [
    { label: "Load" },
    ...times.map(([, row]) => ({ label: `Within ${time(row.time ?? 0)}`, format: "probability" as const })),
  ];
  return times.length === 0
    ? []
    : [{ kind: "table", title: "Chance of at least one forced interruption", columns, rows }];
}

function causeTable(names: readonly string[], { outageCauses = [] }: LoadResult, most: number): TableView[] {
  const approximate = (value: number | undefined, format: Format): Cell =>
    value ? { value, format, isApproximate: true } : undefined;
  const rows = outageCauses
    .slice(0, most)
    .map(({ description, failuresPerYear = 0, momentaryPerYear, downtimePerYear, share }) => [
      description,
      approximate(Math.max(0, failuresPerYear - momentaryPerYear), "number"),
      approximate(momentaryPerYear, "number"),
      approximate(downtimePerYear, "time"),
      share,
    ]);
  const columns = [
    { label: "Cause" },
    ...["Sustained a year", "Momentary a year"].map((label) => ({ label, format: "number" as const })),
    { label: "Downtime a year", format: "time" as const },
    { label: "Share", format: "share" as const, hasBars: true },
  ];
  return rows.length === 0 ? [] : [{ kind: "table", title: `What interrupts ${someOf(names)}`, columns, rows }];
}

/** Loads with the same causes share a table. */
const alike = (loads: readonly [string, LoadResult][], keyOf: (own: LoadResult) => unknown): [string[], LoadResult][] =>
  [...groupBy(loads, ([, own]) => JSON.stringify(keyOf(own))).values()].map((group) => [
    group.map(([name]) => name),
    group[0][1],
  ]);

function weakPointTable(result: OneLineResult, most: number, mostNamed: number): TableView[] {
  const loads = Object.entries(result.loads ?? {}).filter(([, own]) => own.singlePoints ?? own.notMaintainable);
  const list = (names: readonly string[] | undefined): Cell => names && (someOf(names, mostNamed) || "none");
  const groups = alike(loads, (own) => [own.singlePoints, own.notMaintainable]);
  const rows = groups
    .slice(0, most)
    .map(([names, own]) => [someOf(names), list(own.singlePoints), list(own.notMaintainable)]);
  const columns = ["Load", "Single points of failure", "Cannot be taken out of service"].map((label) => ({ label }));
  return rows.length === 0
    ? []
    : [{ kind: "table", title: "Single points of failure and concurrent maintainability", columns, rows }];
}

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

/** Indices are averages over customers, so where none are counted the answer is that of the worst load. */
function headline({ result, network }: SolvedOneLine): Pick<Summary, "figures" | "remark"> {
  const [[name, own] = []] = worstFirst(result);
  if (name === undefined || !own) return { figures: [] };
  if (result.indices && network.loads.some(({ customers }) => customers !== undefined) && network.loads.length > 1)
    return { figures: indexFigures(result, false) };
  const cell = cellsOf(result, name);
  const figure = (label: string, value: Cell, more?: Partial<Figure>): Figure[] =>
    typeof value === "object" ? [{ label, ...value, ...more }] : [];
  const { steadyState: steady, interruptions: counts, at } = own;
  const whose = network.loads.length > 1 ? ", worst load" : "";
  return {
    figures: [
      ...figure(
        `Availability${whose}`,
        cell("steadyState.availability", steady?.availability, "nines", steady?.unavailability),
      ),
      ...figure(`Downtime a year${whose}`, cell("steadyState.downtimePerYear", steady?.downtimePerYear, "time")),
      ...figure(`Sustained interruptions a year${whose}`, cell("interruptions.sustained", counts?.sustained, "number")),
      ...figure(
        "Chance of a forced interruption",
        whose ? undefined : cell("at.-1.unreliability", at?.at(-1)?.unreliability, "probability"),
        { at: at?.at(-1)?.time, isSince: true },
      ),
      ...indexFigures(result, false).filter(({ label }) => label.startsWith("Cost")),
    ],
    remark: whose ? { label: "Worst load", text: name } : undefined,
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
      ...omissionNotes(result),
    ],
  };
}

export function oneLineDetails(solved: SolvedOneLine): View[] {
  const { result, reading, network, time } = solved;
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
    ...(reading
      ? [{ kind: "notes", title: "How the table was read", notes: [describeReading(reading)] } as const]
      : []),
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
