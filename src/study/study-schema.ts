import * as v from "valibot";
import { commonCauseGroup } from "../analyses/systems/schema/common-causes.js";
import { component } from "../analyses/systems/schema/components.js";
import { formula, structure } from "../analyses/systems/schema/logic.js";
import { isRecord } from "../common/records.js";
import { distribution } from "../schema/distributions.js";
import { anyQuantity } from "../schema/quantities.js";
import { derived, described, dispatch, keyed, listOf, namedMap, text } from "../schema/shapes.js";

export const formatVersion = 1;

const value = anyQuantity("A number, a quantity with its unit, or an expression.");
const plainParameter = derived(value, (quantity) => ({ value: quantity }));
const fullParameter = keyed({
  value,
  uncertainty: v.optional(distribution("any", "How well the value is known.")),
  description: v.optional(text("A note for the reader.")),
});
const parameter = dispatch(v.union([plainParameter, fullParameter]), (input) =>
  isRecord(input) ? fullParameter : plainParameter,
);

/** The schema of one entry in each section of named things, apart from the analyses. */
export const entrySchemas = {
  parameters: parameter,
  components: component,
  commonCauses: commonCauseGroup,
  blocks: structure,
  gates: formula,
} as const;

/** The schema of a whole study, given those of its entries. */
export function studySchema(
  entries: Readonly<Record<keyof typeof entrySchemas | "analyses", v.GenericSchema>>,
): v.GenericSchema {
  return keyed({
    $schema: v.optional(text("The address of this schema, for editors.")),
    bathtub: described(
      v.literal(formatVersion, `the format version ${formatVersion}`),
      "The version of the study format.",
    ),
    title: v.optional(text("The study's title.")),
    description: v.optional(text("A note for the reader.")),
    unit: v.optional(text("The unit of bare times and of results: h by default, or d, y, cycles, km, ...")),
    parameters: v.nullish(described(namedMap(entries.parameters), "Named quantities for use in expressions.")),
    components: v.nullish(
      described(namedMap(entries.components), "The physical units, with how each fails and is repaired."),
    ),
    commonCauses: v.nullish(described(namedMap(entries.commonCauses), "Groups of components that can fail together.")),
    blocks: v.nullish(described(namedMap(entries.blocks), "Named block structures that every analysis may use.")),
    gates: v.nullish(described(namedMap(entries.gates), "Named fault-tree gates that every analysis may use.")),
    analyses: described(namedMap(entries.analyses), "The questions to answer, by name."),
    requirements: v.nullish(
      described(
        listOf(v.string("a comparison, such as plant.mttf >= 5 y"), 0),
        "Comparisons that the results must meet.",
      ),
    ),
  });
}
