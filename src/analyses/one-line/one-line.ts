import { defineAnalysis } from "../analysis-type.js";
import { linkElements } from "./network/elements.js";
import { checkedNetwork, withNetwork } from "./network/read-network.js";
import { oneLineSchema } from "./schema.js";
import { oneLineDrawings } from "./views/drawing.js";

export const oneLine = defineAnalysis({
  description: "How often and how long each load of a power system is without supply, from its one-line diagram.",
  example: [
    "--components",
    "{ grid: { rate: 2 /y, mttr: 1.5 h } }",
    "--elements",
    "{ grid: { kind: source, at: main }, racks: { kind: load, at: main } }",
  ],
  schema: oneLineSchema,
  measures: {},
  link: linkElements,
  check: (input, context) => void (input.table ?? checkedNetwork(input, [], context)),
  run: async (input, context) => ({
    result: {},
    network: (await withNetwork(input, context, (network) => network)).value,
  }),
  summary: () => ({ figures: [], views: [] }),
  details: ({ network }) => oneLineDrawings(network),
});
