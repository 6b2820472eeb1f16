import type { Cell, Column, FaultTreeView, OneLineView, PlotView, TableView, View } from "../../analyses/views.js";
import type { LifeUnit } from "../../schema/units.js";
import { type Content, type Markup, markup } from "../markup.js";
import { barsSvg } from "../svg/bars.js";
import { blockDiagramSvg } from "../svg/block-diagram.js";
import { eventTreeSvg } from "../svg/event-tree.js";
import { faultTreeSvg } from "../svg/fault-tree.js";
import { flowSvgs } from "../svg/flow/flow-diagram.js";
import { graphSvg, isDrawable } from "../svg/graph.js";
import { matrixSvg } from "../svg/matrix.js";
import { legendSvg, oneLineSvg } from "../svg/one-line/one-line.js";
import { sheetsOf } from "../svg/one-line/sheets.js";
import { timelineSvg } from "../svg/timeline.js";
import { paginate } from "../svg/tree-pages.js";
import { cellText, cellValue, withoutEmptyColumns } from "../tables.js";

const mostRows = 2000;
const mostTreePages = 1000;
const mostSheets = 200;

export const heading = (title: string): Content => title !== "" && markup`<h3>${title}</h3>`;
export const note = (text: string | false | undefined): Content => text && markup`<p class="note">${text}</p>`;
const drawing = (svg: Markup): Markup => markup`<figure class="scroll">${svg}</figure>`;

/** `first` stands in for the cells of the first column. */
export function tableHtml(full: TableView, unit: LifeUnit, first?: (text: string, row: number) => Markup): Markup {
  const { title, columns, rows } = withoutEmptyColumns(full);
  const largest = columns.map((column, index) =>
    column.hasBars ? rows.reduce((most, row) => Math.max(most, cellValue(row[index]) ?? 0), 0) : 0,
  );
  // A table of many columns scrolls, rather than break its words.
  const isWide =
    columns.length > 5 &&
    rows.slice(0, mostRows).every((row) => row.every((cell) => typeof cell !== "string" || !/\S{60}/.test(cell)));
  const classOf = ({ format }: Column): Content => format && markup` class="number"`;
  const cellHtml = (cell: Cell, index: number, row: number): Markup => {
    const text = cellText(cell, columns[index], unit);
    const share = Math.max(0, cellValue(cell) ?? 0) / largest[index];
    if (share <= 1) return markup`<td class="number bar" style="--share:${100 * share}%">${text}</td>`;
    const isLong = isWide && text.length > 24 && !columns[index].format;
    return markup`<td${isLong ? markup` class="long"` : classOf(columns[index])}>${index === 0 && first ? first(text, row) : text}</td>`;
  };
  const header = columns.map((column) => markup`<th scope="col"${classOf(column)}>${column.label}</th>`);
  const body = rows
    .slice(0, mostRows)
    .map((cells, row) => markup`<tr>${cells.map((cell, index) => cellHtml(cell, index, row))}</tr>\n`);
  const cut = rows.length > mostRows && `These are the first ${mostRows} of ${rows.length} rows.`;
  return markup`${heading(title)}<div class="scroll"><table${isWide && markup` class="wide"`}><thead><tr>${header}</tr></thead><tbody>${body}</tbody></table></div>${note(cut)}${note(full.note)}`;
}

function treeHtml(view: FaultTreeView, id: string): Markup {
  const { pages, isComplete } = paginate(view, mostTreePages);
  const linkTo = (page: number): string => `#${id}-page-${page + 1}`;
  const drawn = pages.map(({ root, from }, page) => {
    const sources = [...from].map(
      (source, index) => markup`${index === 0 ? ", from " : ", "}<a href="${linkTo(source)}">page ${source + 1}</a>`,
    );
    const caption = pages.length > 1 && markup`<figcaption>Page ${page + 1} of ${pages.length}${sources}</figcaption>`;
    return markup`<figure class="scroll" id="${linkTo(page).slice(1)}">${caption}${faultTreeSvg(view, root, linkTo)}</figure>\n`;
  });
  return markup`${heading(view.title)}${drawn}${note(!isComplete && `Only the first ${mostTreePages} pages are drawn.`)}`;
}

function oneLineHtml(view: OneLineView, unit: LifeUnit, id: string): Markup {
  const linkTo = (sheet: number): string => `#${id}-sheet-${sheet + 1}`;
  const sheets = sheetsOf(view.elements);
  const drawn = sheets.slice(0, mostSheets).map((sheet, at) => {
    const caption = sheets.length > 1 && markup`<figcaption>Sheet ${at + 1} of ${sheets.length}</figcaption>`;
    return markup`<figure class="scroll" id="${linkTo(at).slice(1)}">${caption}${oneLineSvg(view.title, sheet, unit, linkTo)}</figure>\n`;
  });
  const cut = sheets.length > mostSheets && `Only the first ${mostSheets} sheets are drawn.`;
  return markup`${heading(view.title)}${drawn}${drawing(legendSvg(view.elements))}${note(cut)}`;
}

/** `id` is unique in the page. */
export function viewHtml(view: Exclude<View, PlotView>, unit: LifeUnit, id: string): Markup {
  switch (view.kind) {
    case "table":
      return tableHtml(view, unit);
    case "notes":
      return markup`${heading(view.title)}${view.notes.map((text) => markup`<p>${text}</p>`)}`;
    case "block-diagram":
      return markup`${heading(view.title)}${drawing(blockDiagramSvg(view))}`;
    case "graph":
      return markup`${heading(view.title)}${isDrawable(view) ? drawing(graphSvg(view)) : note(`With ${view.nodes.length} nodes and ${view.links.length} links, this is too large to draw.`)}`;
    case "event-tree":
      return markup`${heading(view.title)}${drawing(eventTreeSvg(view, unit))}`;
    case "matrix":
      return markup`${heading(view.title)}${drawing(matrixSvg(view))}${note(view.note)}`;
    case "bars":
      return markup`${heading(view.title)}${drawing(barsSvg(view, unit))}`;
    case "timeline":
      return markup`${heading(view.title)}${drawing(timelineSvg(view, unit))}`;
    case "fault-tree":
      return treeHtml(view, id);
    case "one-line":
      return oneLineHtml(view, unit, id);
    case "flow-diagram":
      return markup`${heading(view.title)}${flowSvgs(view, unit).map(drawing)}`;
  }
}
