import type { TableView } from "../../analyses/views.js";
import { verdictOf } from "../../analyses/what-if/requirement-result.js";
import { version } from "../../common/version.js";
import type { LifeUnit } from "../../schema/units.js";
import type { Presentation, PresentedAnalysis } from "../../study/outcome.js";
import { type Content, Markup, markup } from "../markup.js";
import { figureLabel, formatValue } from "../numbers.js";
import { comparisons, headingOf, requirementsTable } from "../overview.js";
import { drawingStyle } from "./drawing-style.js";
import { pageStyle } from "./page-style.js";
import { plotHtml } from "./plot-html.js";
import { tableHtml, viewHtml } from "./view-html.js";

const paragraph = (text: string | undefined, kind = ""): Content => text && markup`<p class="${kind}">${text}</p>`;

function analysisHtml(analysis: PresentedAnalysis, id: string, unit: LifeUnit): Markup {
  const { sentence, figures } = analysis.summary();
  const cards = figures.map(
    (figure) => markup`<div><dt>${figureLabel(figure, unit)}</dt><dd>${formatValue(figure, unit)}</dd></div>`,
  );
  const subtitle = analysis.title
    ? `${analysis.name}, ${analysis.type}`
    : analysis.name !== analysis.type && analysis.type;
  return markup`<section id="${id}">
<h2>${headingOf(analysis)} <small>${subtitle}</small></h2>
${paragraph(analysis.description)}${paragraph(sentence, "answer")}<dl class="figures">${cards}</dl>
${analysis.details().map((view, index) => markup`${view.kind === "plot" ? plotHtml(view, unit) : viewHtml(view, unit, `${id}-view-${index + 1}`)}\n`)}</section>
`;
}

/** The whole report, as one page with no script and nothing to fetch. */
export function pageHtml(presentation: Presentation, provenance: TableView | undefined): string {
  const { analyses, unit, verdicts, warnings, files } = presentation;
  const title = presentation.title ?? files[0]?.replace(/^.*[/\\]/, "") ?? "Reliability analysis";
  const ids = new Map(analyses.map((analysis, index) => [analysis, `analysis-${index + 1}`]));
  const linkTo = (analysis: PresentedAnalysis): Markup =>
    markup`<a href="#${ids.get(analysis)}">${headingOf(analysis)}</a>`;
  const compared = comparisons(presentation);
  const inTables = new Set(compared.flatMap((comparison) => comparison.analyses));
  const inputs = presentation.inputs();
  const requirements = requirementsTable(presentation);
  const verdictHtml = (text: string, row: number): Markup => {
    const verdict = verdicts.at(row);
    return verdict ? markup`<span class="${verdictOf(verdict)}">${text}</span>` : markup`${text}`;
  };
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${new Markup(pageStyle + drawingStyle)}</style>
</head>
<body>
<header><h1>${title}</h1>${paragraph(presentation.description)}</header>
<main>
${compared.map((comparison) => tableHtml(comparison.table, unit, (_, row) => linkTo(comparison.analyses[row])))}
${requirements && tableHtml(requirements, unit, verdictHtml)}
${warnings.length > 0 && viewHtml({ kind: "notes", title: "Warnings", notes: warnings }, unit, "warnings")}
${analyses.length > 1 && markup`<nav>${analyses.filter((analysis) => !inTables.has(analysis)).map(linkTo)}${inputs.length > 0 && markup`<a href="#inputs">Inputs</a>`}</nav>`}
${[...ids].map(([analysis, id]) => analysisHtml(analysis, id, unit))}
${inputs.length > 0 && markup`<section id="inputs"><h2>Inputs</h2>${inputs.map((table) => tableHtml(table, unit))}</section>`}
${provenance && markup`<section class="provenance">${tableHtml(provenance, unit)}</section>`}
</main>
<footer>Made by bathtub ${version}${files.length > 0 && ` from ${files.join(", ")}`}.
≈ marks a figure that is approximate, bounded or simulated. In drawings, the warmer a unit's colour, the more of the system's failure it accounts for.</footer>
</body>
</html>
`.source;
}
