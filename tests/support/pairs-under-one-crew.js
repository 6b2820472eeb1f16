// Unlike redundant pairs in series under one crew, with their figures from queueing theory.

/** @param {number[]} values */
const sum = (values) => values.reduce((total, value) => total + value, 0);

/**
 * The crew is an M/G/1 queue, so a unit is down for D, its wait (Pollaczek and Khinchine; Takács) plus its repair.
 * Its partner fails in that time with the chance rate × E[D], and the outage lasts for the rest of it. This neglects
 * that a failed unit cannot fail again, a relative error of the order of one unit's unavailability: some 0.1 %.
 * @param {number} count The number of pairs.
 * @param {number} shortestMtbf The MTBFs run from this, which should be 20,000 h or more, to ten times this.
 */
export function pairsUnderOneCrew(count, shortestMtbf) {
  const units = Array.from({ length: 2 * count }, (_, i) => ({
    rate: 1 / (shortestMtbf * (1 + 9 * ((i * 0.6180339887) % 1))),
    mttr: [2, 4, 8, 24][Math.floor(4 * ((i * Math.SQRT2) % 1))],
  }));
  const [load, second, third] = [1, 2, 3].map((power) => sum(units.map(({ rate, mttr }) => rate * mttr ** power)));
  const wait = second / (1 - load);
  const squaredWait = 2 * wait ** 2 + (2 * third) / (1 - load);
  /** @param {(mttr: number) => number} term */
  const overUnits = (term) => sum(units.map(({ rate, mttr }, i) => rate * units[i ^ 1].rate * term(mttr)));
  const failureFrequency = overUnits((mttr) => wait + mttr);
  return {
    components: Object.fromEntries(units.map((unit, i) => [`u${i}`, unit])),
    structure: { series: Array.from({ length: count }, (_, i) => ({ parallel: [`u${2 * i}`, `u${2 * i + 1}`] })) },
    failureFrequency,
    unavailability: overUnits((mttr) => squaredWait / 2 + wait * mttr + mttr ** 2),
    mttf: 1 / failureFrequency,
  };
}
