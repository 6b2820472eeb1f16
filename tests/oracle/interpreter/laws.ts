// Lengths of time, written as in a study.

export const exponential = (rate) => ({ distribution: "exponential", mean: 1 / rate });
export const fixed = (value) => ({ distribution: "fixed", value });

/** For keys such as `mttr`, where a bare number is the mean of an exponential time. */
export const meanOrLaw = (time) => (typeof time === "number" ? exponential(1 / time) : time);
/** For keys such as `duration`, where a bare number is the very length. */
export const lengthOrLaw = (time) => (typeof time === "number" ? fixed(time) : time);

export function sample(law, random) {
  const standard = () => -Math.log(1 - random());
  switch (law.distribution) {
    case "fixed":
      return law.value;
    case "exponential":
      return law.mean * standard();
    case "uniform":
      return law.min + (law.max - law.min) * random();
    case "weibull":
      return law.scale * standard() ** (1 / law.shape);
    case "gamma":
      return Array.from({ length: law.shape }, standard).reduce((a, b) => a + b) * law.scale;
    case "lognormal":
      return Math.exp(law.mu + law.sigma * Math.sqrt(2 * standard()) * Math.cos(2 * Math.PI * random()));
    default:
      throw new Error(`The oracle has no ${law.distribution} distribution.`);
  }
}

/** Every life is a Weibull, so a constant rate has the shape 1. */
export const constantLife = (rate) => ({ shape: 1, scale: 1 / rate });
export const hazardBy = ({ shape, scale }, age) => (age / scale) ** shape;
export const ageAt = ({ shape, scale }, hazard) => scale * hazard ** (1 / shape);

/** Mulberry32. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}
