import { labelOf } from "../forms/words.js";

/** "mtbf-test-plan" is "MTBF test plan". */
export const typeLabel = (type: string): string =>
  labelOf(type)
    .replace(/^(Rcm|Go)$/, (word) => word.toUpperCase())
    .replace(/^Semi markov/, "Semi-Markov")
    .replace(/^(Pass|Stress|Life|One) (fail|strength|cycle|line)/, "$1-$2");
