// What an analysis shows, as data. The terminal, the HTML report and the workbench each draw these in their own way.
import type { Path } from "../common/errors.js";
import type { Range } from "../system/figures/result.js";
import type { Kind as ElementKind } from "./one-line/schema.js";

/** How a number is put in words. Times and rates are in the study's unit, and are shown in whatever reads best. */
export type Format =
  /** A chance near 1, as a percentage with enough digits to show what is missing. */
  | "nines"
  /** A chance that may be tiny. */
  | "probability"
  /** A share of a whole, as a round percentage. */
  | "share"
  | "time"
  | "rate"
  | "count"
  | "number";

/** One labelled number. */
export interface Figure {
  readonly label: string;
  /** The time that it holds for, which is added to the label. */
  readonly at?: number;
  /** It holds for all the time up to `at`. */
  readonly isSince?: boolean;
  readonly value: number;
  readonly format: Format;
  /** For `nines`: one minus the value, with its own digits. */
  readonly complement?: number;
  /** It is approximate, bounded or simulated, and is marked so wherever it is shown. */
  readonly isApproximate?: boolean;
  /** It is no estimate but a bound, and is marked so instead. */
  readonly bound?: "upper" | "lower";
  /** What is known of its error, which decides how many digits are shown. */
  readonly range?: KnownRange;
}

/** A simulation's interval, or sure bounds. */
export interface KnownRange extends Range {
  /** The value that the range is of. A figure that is a multiple of that has the same multiple of the range. */
  readonly estimate: number;
  /** For a chance: the range of one minus it, with its own digits. */
  readonly complement?: Range;
}

export type Cell = string | number | Omit<Figure, "label"> | undefined;

export interface Column {
  readonly label: string;
  /** Absent for a column of text. */
  readonly format?: Format;
  /** Draws each value as a bar too. */
  readonly hasBars?: boolean;
  /** For each row, from 0 to 1: how strongly its cell is tinted on a sheet of its own. */
  readonly weights?: readonly (number | undefined)[];
}

export interface TableView {
  readonly kind: "table";
  readonly title: string;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Cell[])[];
  /** In a workbook it has a sheet to itself, with its empty columns too, so that it can be filled in and read back. */
  readonly isSheet?: boolean;
  readonly note?: string;
}

export interface NotesView {
  readonly kind: "notes";
  readonly title: string;
  readonly notes: readonly string[];
}

export interface Axis {
  readonly label: string;
  readonly format: Format;
  readonly scale?: "linear" | "log";
  /** What the axis shows; anything beyond is cut off. By default it shows every point. */
  readonly limits?: readonly [number, number];
  /** In place of the usual ticks, for a scale that the analysis has transformed itself, as on probability paper. */
  readonly ticks?: readonly { readonly value: number; readonly label: string }[];
  /** On such a scale: what each value that is plotted stands for, in the terms of the ticks. */
  readonly meanings?: ReadonlyMap<number, number>;
}

export interface Series {
  readonly label: string;
  /** Series with the same label share a colour and one entry in the legend. */
  readonly mark: "line" | "dashed" | "steps" | "dots" | "bars" | "band";
  /** [x, y]; for a band [x, low, high]; for bars [from x, y, to x]. */
  readonly points: readonly (readonly [number, number, number?])[];
}

export interface PlotView {
  readonly kind: "plot";
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  readonly note?: string;
}

/** A part of a block diagram. */
export type Block =
  /** `weight`, from 0 to 1, is how much of the system's failure it accounts for. */
  | { readonly kind: "unit"; readonly label: string; readonly detail?: string; readonly weight?: number }
  /** A part that is drawn elsewhere. */
  | { readonly kind: "reference"; readonly label: string }
  | { readonly kind: "series"; readonly items: readonly Block[] }
  /** `rule` says how many are needed, where one is not enough. */
  | { readonly kind: "parallel"; readonly items: readonly Block[]; readonly rule?: string }
  | { readonly kind: "group"; readonly label: string; readonly inner: Block };

export interface BlockDiagramView {
  readonly kind: "block-diagram";
  readonly title: string;
  readonly root: Block;
}

/** Nodes and labelled links: a network, or a state diagram. */
export interface GraphView {
  readonly kind: "graph";
  readonly title: string;
  readonly nodes: readonly { readonly label: string; readonly detail?: string; readonly role?: "terminal" | "down" }[];
  readonly links: readonly {
    readonly from: number;
    readonly to: number;
    readonly label?: string;
    readonly isOneWay: boolean;
  }[];
}

export type TreeSymbol =
  | "and"
  | "or"
  | "vote"
  | "not"
  | "nand"
  | "nor"
  | "xor"
  | "inhibit"
  | "pass"
  | "basic"
  | "undeveloped"
  | "house"
  | "condition"
  | "transfer";

export interface TreeNode {
  readonly symbol: TreeSymbol;
  readonly name?: string;
  readonly description?: string;
  /** Written inside the symbol: "2/3". */
  readonly mark?: string;
  readonly probability?: number;
  readonly weight?: number;
  /** Positions in the view's `nodes`. A node may feed several gates. */
  readonly inputs: readonly number[];
}

export interface FaultTreeView {
  readonly kind: "fault-tree";
  readonly title: string;
  readonly nodes: readonly TreeNode[];
  readonly top: number;
}

export interface EventTreeView {
  readonly kind: "event-tree";
  readonly title: string;
  /** From the top down. `states` are the forks on each path with the state taken; `end` is labelled by its outcome. */
  readonly sequences: readonly { readonly states: readonly (readonly [string, string])[]; readonly end: Figure }[];
}

/** Things sorted into a grid, as failure modes are by severity and occurrence. */
export interface MatrixView {
  readonly kind: "matrix";
  readonly title: string;
  /** Columns run from the left, and rows from the bottom. */
  readonly x: { readonly label: string; readonly steps: readonly string[] };
  readonly y: { readonly label: string; readonly steps: readonly string[] };
  /** By row, then by column. `weight`, from 0 to 1, tints the cell. */
  readonly cells: readonly (readonly { readonly names: readonly string[]; readonly weight: number }[])[];
  readonly note?: string;
}

/** Stretches of time from 0 to `end`, a row for each thing. The first row is that of the whole. */
export interface TimelineView {
  readonly kind: "timeline";
  readonly title: string;
  readonly end: number;
  readonly rows: readonly { readonly label: string; readonly stretches: readonly (readonly [number, number])[] }[];
}

/** Bars that all start at one value, as in a tornado. */
export interface BarsView {
  readonly kind: "bars";
  readonly title: string;
  readonly format: Format;
  readonly base: number;
  /** Where rows have two bars: what the first and the second stand for. */
  readonly sides: readonly string[];
  readonly rows: readonly {
    readonly label: string;
    readonly ends: readonly { readonly value: number; readonly label: string }[];
  }[];
}

/** A number in the study's unit, or an amount as it is written. */
export type Amount = number | string;

export interface OneLineElement {
  readonly name: string;
  readonly kind: ElementKind;
  /** Buses, by name. A source, a generator or a bus has only an output, and a load only inputs. */
  readonly inputs: readonly string[];
  readonly output?: string;
  readonly isOpen?: boolean;
  readonly isOneWay?: boolean;
  /** For a UPS. The bypass is fed from its second input if it has one. */
  readonly hasBypass?: boolean;
  readonly description?: string;
  readonly amounts: Readonly<
    Partial<Record<"rating" | "length" | "power" | "customers" | "startTime" | "rideThrough", Amount>>
  >;
}

export interface OneLineView {
  readonly kind: "one-line";
  readonly title: string;
  readonly elements: readonly OneLineElement[];
}

/** What carries the flow of a link. `path` is where it is written. */
export type FlowBlock =
  | {
      readonly kind: "unit";
      readonly name: string;
      readonly path: Path;
      /** Where so many copies are drawn as one. */
      readonly count?: number;
      readonly capacity?: Amount;
      readonly description?: string;
    }
  | { readonly kind: "series"; readonly items: readonly FlowBlock[] }
  /** The items from `duty` on wait as spares. */
  | { readonly kind: "parallel"; readonly items: readonly FlowBlock[]; readonly rule?: string; readonly duty?: number };

export interface FlowNode {
  readonly name: string;
  readonly kind: "source" | "sink" | "buffer" | "junction";
  readonly description?: string;
  readonly amounts: Readonly<Partial<Record<"capacity" | "demand" | "volume" | "fillLimit" | "drawLimit", Amount>>>;
}

export interface FlowLink {
  readonly from: string;
  readonly to: string;
  readonly via?: FlowBlock;
  readonly description?: string;
  readonly amounts: Readonly<Partial<Record<"capacity" | "rampUp", Amount>>>;
}

export interface FlowView {
  readonly kind: "flow-diagram";
  readonly title: string;
  /** Every node that a link names is here. */
  readonly nodes: readonly FlowNode[];
  readonly links: readonly FlowLink[];
}

export type TextView = TableView | NotesView;
export type View =
  | TextView
  | PlotView
  | BlockDiagramView
  | GraphView
  | FaultTreeView
  | EventTreeView
  | MatrixView
  | TimelineView
  | BarsView
  | OneLineView
  | FlowView;

/** The answer, short enough for a terminal. */
export interface Summary {
  /** The answer in a sentence, where figures alone would not say it. */
  readonly sentence?: string;
  /** Analyses with the same labels here are also shown side by side. */
  readonly figures: readonly Figure[];
  /** One more column where analyses stand side by side. */
  readonly remark?: { readonly label: string; readonly text: string };
  readonly views: readonly TextView[];
  /** The views are the answer itself, and are shown however brief the output. */
  readonly isAnsweredInViews?: boolean;
}
