import { DisjointSets } from "../../../common/disjoint-sets.js";
import { groupBy } from "../../../common/group-by.js";
import { busesOf, type Connected, isConductor, isTransferOrUps, type Network } from "./network.js";

/** Elements and sections in series: with any one of them out, the others can carry nothing. */
export interface SeriesGroup {
  readonly elements: readonly Connected[];
  readonly sections: readonly number[];
}

/** Every element is in one group. A load is a group by itself. */
export function seriesGroups({ buses, elements, sectionOf }: Network): SeriesGroup[] {
  const itemOf = (section: number): number => elements.length + section;
  const sets = new DisjointSets(elements.length + buses.length);
  const attachments = groupBy(
    elements.filter((own) => !isConductor(own)).flatMap((own) => busesOf(own).map((bus) => ({ own, bus }))),
    ({ bus }) => sectionOf[bus],
  );
  for (const own of elements.filter(isConductor)) sets.join([itemOf(sectionOf[own.output ?? 0]), own.index]);
  for (const [section, attached] of attachments)
    for (const { own, bus } of attached.length === 2 ? attached : [])
      if (own.kind !== "load" && (!isTransferOrUps(own) || bus === own.output)) sets.join([itemOf(section), own.index]);
  return [...sets.sets().values()]
    .map((items) => ({
      elements: items.flatMap((item) => elements[item] ?? []),
      sections: items.map((item) => item - elements.length).filter((bus) => sectionOf[bus] === bus),
    }))
    .filter((group) => group.elements.length + group.sections.length > 0);
}
