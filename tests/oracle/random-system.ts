// A seeded system with some features, and what the oracle makes of it.
import { chooser, newDraft, studyOf } from "./draft.js";
import { generators, idlePairs, prerequisites, slowVariants } from "./generators.js";
import { chainOf } from "./interpreter/chain.js";
import { seeded } from "./interpreter/laws.js";
import { simulate } from "./interpreter/monte-carlo.js";
import { readStudy } from "./interpreter/read-study.js";

const hash = (text) => Array.from(text).reduce((sum, letter) => (Math.imul(sum, 31) + letter.charCodeAt(0)) | 0, 7);

/** `features` are [kind, variant]. Each has its own random numbers, so that leaving one out changes nothing else. */
export function generate(features, seed, maySpread = false) {
  const choicesFor = (name) => chooser(seeded(hash(`${seed} ${name}`)));
  const draft = newDraft(choicesFor("draft"));
  const additions = features.map(([kind, variant]) => {
    const choices = choicesFor(prerequisites[kind]?.[0] ?? kind);
    const isOutside = maySpread && choices.pick(false, true);
    const hosts = () => (isOutside ? ["c"] : draft.members);
    const give = (keys) =>
      hosts().forEach((name, at) => Object.assign(draft.units[name], typeof keys === "function" ? keys(at) : keys));
    const isShape = kind === "standby" || kind === "common-cause";
    return { isShape, add: () => generators[kind][variant](draft, { ...choicesFor(`${kind} keys`), hosts, give }) };
  });
  // Those that can add a member to the core go first.
  for (const { add } of additions.sort((a, b) => b.isShape - a.isShape)) add();
  const { keys } = draft;
  if (keys.costs && (keys.crews || keys.teams)) keys.costs.crew = 1.5;
  if (keys.costs && keys.throughput) keys.costs.lostOutput = 0.7;
  return studyOf(draft);
}

export function withPrerequisites(features) {
  const missing = features.flatMap(([kind]) => (kind in prerequisites ? [prerequisites[kind]] : []));
  return [...new Map([...missing, ...features])];
}

const differ = (one, other) =>
  Object.keys(one).some((path) => !(Math.abs(one[path] - other[path]) <= 0.01 * Math.abs(one[path]) + 1e-9));

/** Where there is no chain, the same few histories are played with and without the feature. */
function bears(model, chain, studyWithout) {
  const lesser = readStudy(studyWithout);
  const lesserChain = chain && chainOf(lesser);
  if (lesserChain) return differ(chain.rough(), lesserChain.rough());
  const [one, other] = [model, lesser].map((own) =>
    Object.fromEntries(Object.entries(simulate(own, 30, 1)).map(([path, { value }]) => [path, value])),
  );
  return differ(one, other);
}

/**
 * The first system of a seeded series in which each of the `wanted` features moves some figure by 1 %.
 * A feature is [kind, variant], and one with no variant draws one.
 */
export function randomSystem(wanted, round) {
  const name = `${wanted.join(" ")} ${round}`;
  for (let attempt = 0; attempt < 60; attempt++) {
    const seed = `${name} ${attempt}`;
    const { pick } = chooser(seeded(hash(seed)));
    const features = withPrerequisites(
      wanted.map(([kind, variant]) => [
        kind,
        variant ?? pick(...Object.keys(generators[kind]).filter((own) => !slowVariants.includes(own))),
      ]),
    );
    const build = (some) => generate(some, seed, attempt >= 8);
    const study = build(features);
    if (!study) continue;
    const model = readStudy(study);
    const chain = chainOf(model);
    const isFelt = ([kind]) => {
      if (wanted.some(([other]) => prerequisites[other]?.[0] === kind)) return true;
      if (idlePairs.some(([first, idle]) => idle === kind && wanted.some(([other]) => other === first))) return true;
      const studyWithout = build(features.filter(([other]) => other !== kind));
      return studyWithout !== undefined && bears(model, chain, studyWithout);
    };
    if (wanted.every(isFelt)) return { study, model, chain, features, seed: Math.abs(hash(seed)) % 1e6 };
  }
  throw new Error(`No system was found in which ${name} all bear on the answer.`);
}
