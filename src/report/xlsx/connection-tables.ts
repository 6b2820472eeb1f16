// A workbook has no drawings, so it lists what is connected to what.
import type { Column, FlowBlock, FlowView, Format, OneLineView, TableView } from "../../analyses/views.js";

const texts = (...labels: readonly string[]): Column[] => labels.map((label) => ({ label }));
const numbers = (format: Format, ...labels: readonly string[]): Column[] => labels.map((label) => ({ label, format }));

function inWords(block: FlowBlock, isInner = false): string {
  if (block.kind === "unit") return block.count ? `${block.count} × ${block.name}` : block.name;
  const words = block.items.map((item) => inWords(item, true)).join(block.kind === "series" ? ", then " : " + ");
  const whole = block.kind === "parallel" && block.rule ? `${block.rule}: ${words}` : words;
  return isInner ? `(${whole})` : whole;
}

export function connectionTables(view: OneLineView | FlowView): TableView[] {
  if (view.kind === "one-line") {
    const columns = [
      ...texts("Element", "Kind", "From", "To", "Normally"),
      ...numbers("number", "Rating", "Length", "Power"),
    ];
    const rows = view.elements.map(({ name, kind, inputs, output, isOpen, amounts: { rating, length, power } }) => [
      name,
      kind,
      inputs.join(", ") || undefined,
      output,
      isOpen ? "open" : undefined,
      rating,
      length,
      power,
    ]);
    return [{ kind: "table", title: "Elements of the one-line", columns, rows }];
  }
  return [
    {
      kind: "table",
      title: "Nodes of the flow network",
      columns: [...texts("Node", "Kind"), ...numbers("number", "Capacity", "Volume", "Fill limit", "Draw limit")],
      rows: view.nodes.map(({ name, kind, amounts: own }) => [
        name,
        kind,
        own.capacity,
        own.volume,
        own.fillLimit,
        own.drawLimit,
      ]),
    },
    {
      kind: "table",
      title: "Links of the flow network",
      columns: [...texts("From", "To", "Via"), ...numbers("number", "Limit"), ...numbers("time", "Ramp-up")],
      rows: view.links.map(({ from, to, via, amounts }) => [
        from,
        to,
        via && inWords(via),
        amounts.capacity,
        amounts.rampUp,
      ]),
    },
  ];
}
