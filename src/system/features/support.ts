import { quote } from "../../common/suggest.js";
import type { SystemModel } from "../model/model.js";
import { type Feature, type FeatureKind, featureNames, type FeatureOf, featuresOf } from "./feature.js";

type Answer<Own> = boolean | ((feature: Own, model: SystemModel) => boolean);

/**
 * Whether a method, a short cut or an exporter honours each kind of feature. There is no default, so a new kind does
 * not compile until every such table has answered for it.
 */
export type Support = { readonly [Kind in FeatureKind]: Answer<FeatureOf<Kind>> };

export const answering =
  (answer: boolean) =>
  <const Kind extends string>(...kinds: readonly Kind[]): Record<Kind, boolean> =>
    Object.fromEntries(kinds.map((kind) => [kind, answer])) as Record<Kind, boolean>;

export const honours = answering(true);
export const refuses = answering(false);

export function isSupported(support: Support, feature: Feature, model: SystemModel): boolean {
  const answer = support[feature.kind] as Answer<Feature>;
  return typeof answer === "boolean" ? answer : answer(feature, model);
}

/** The first feature of a model that is not honoured, in words; undefined if there is none. */
export function refusalBy(support: Support, model: SystemModel): string | undefined {
  const feature = featuresOf(model).find((own) => !isSupported(support, own, model));
  if (!feature) return undefined;
  const name = featureNames[feature.kind];
  return "unit" in feature ? `${name} of ${quote(feature.unit.name)}` : name;
}

export const supports = (support: Support, model: SystemModel): boolean => refusalBy(support, model) === undefined;
