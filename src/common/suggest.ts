import { distance } from "fastest-levenshtein";

function isSwap(a: string, b: string): boolean {
  if (a.length !== b.length) return false;
  let first = 0;
  while (first < a.length && a[first] === b[first]) first++;
  return a[first] === b[first + 1] && a[first + 1] === b[first] && a.slice(first + 2) === b.slice(first + 2);
}

const simplify = (text: string): string => text.toLowerCase().replace(/[-_ ]/g, "");

/** The candidate that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const wanted = simplify(word.slice(0, 200));
  let best: string | undefined;
  let bestScore = Math.max(1, Math.min(3, Math.floor((wanted.length + 2) / 3))) + 0.9;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > 8) continue;
    const known = simplify(candidate);
    const edits = distance(wanted, known);
    if (edits >= Math.max(wanted.length, known.length)) continue;
    const score = edits === 2 && isSwap(wanted, known) ? 0.9 : edits;
    if (score < bestScore) {
      best = candidate;
      bestScore = score;
    }
  }
  return best;
}

/** A user's text in quotes, cut short where it is long. */
export function quote(text: string): string {
  return `"${text.length > 80 ? `${text.slice(0, 77)}...` : text}"`;
}

/** "a, b or c" */
export function inWords(items: readonly string[], conjunction = "or"): string {
  return items.length <= 1 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** What other tools and books call our keys and types. */
const synonyms: Readonly<Record<string, string>> = {
  rate: "failurerate lambda hazardrate",
  mtbf: "mttf meanlife",
  mttr: "repairtime mdt",
  count: "quantity qty copies",
  startFailure: "failtostart failuretostart pfs",
  atLeast: "need k kofn",
  need: "atleast k",
  acceptFailures: "allowedfailures",
  allowedFailures: "acceptfailures",
  badMtbf: "mtbf",
  consumerRisk: "confidence",
  trials: "units samplesize",
  "block-diagram": "rbd reliabilityblockdiagram network",
  "fault-tree": "fta",
  "event-tree": "eta",
  "life-fit": "weibull fit lifedata",
  "mtbf-test-plan": "demonstrationtest testplan",
  buffer: "tank storage store silo vessel",
  fmeca: "fmea",
  optimize: "optimise",
};

function synonymOf(word: string, choices: readonly string[]): string | undefined {
  const ours = Object.keys(synonyms).filter((key) => synonyms[key].split(" ").includes(simplify(word)));
  return choices.find((choice) => ours.some((key) => simplify(key) === simplify(choice)));
}

/** A hint for an unknown word: the nearest known one, or else the choices if they are few. */
export function suggest(word: string, candidates: Iterable<string>): string | undefined {
  const choices = [...candidates];
  const match = synonymOf(word, choices) ?? nearest(word, choices);
  if (match !== undefined) return `Did you mean ${quote(match)}?`;
  return choices.length > 0 && choices.length <= 30 ? `Choose from ${inWords(choices)}.` : undefined;
}

/** "a, b and 3 more" */
export function someOf(names: readonly string[], most = 6): string {
  return inWords(names.length > most + 1 ? [...names.slice(0, most), `${names.length - most} more`] : names, "and");
}
