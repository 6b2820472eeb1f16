import { present } from "../../../common/records.js";
import type { OneLineElement, View } from "../../views.js";
import { type Connected, isTie, type Network } from "../network/network.js";

function drawn(element: Connected, buses: readonly string[]): OneLineElement {
  const { name, kind, inputs, output, bypass, description } = element;
  const { rating, length, power, customers, startTime, rideThrough } = element;
  return {
    name,
    kind,
    inputs: [...new Set(inputs)].map((bus) => buses[bus]),
    output: output === undefined ? undefined : buses[output],
    isOpen: isTie(element),
    isOneWay: element.oneWay,
    hasBypass: bypass !== undefined && bypass !== false,
    description,
    amounts: present({ rating, length, power, customers, startTime, rideThrough }),
  };
}

export const drawnElements = ({ elements, buses }: Network): OneLineElement[] =>
  elements.map((element) => drawn(element, buses));

export const oneLineDrawings = (network: Network): View[] => [
  { kind: "one-line", title: "One-line diagram", elements: drawnElements(network) },
];
