// Solves a small Markov chain that a test writes out by hand. It shares no code with the product.

export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** The long-run chances of an irreducible chain, by the elimination of Grassmann, Taksar and Heyman. */
function stationary(matrix) {
  const rates = matrix.map((row) => [...row]);
  for (let k = rates.length - 1; k > 0; k--) {
    const out = sum(rates[k].slice(0, k));
    for (let i = 0; i < k; i++) {
      rates[i][k] /= out;
      for (let j = 0; j < k; j++) rates[i][j] += rates[i][k] * rates[k][j];
    }
  }
  const weights = [1];
  for (let k = 1; k < rates.length; k++) weights.push(sum(weights.map((weight, i) => weight * rates[i][k])));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** The chances at a time, from the first state, by uniformisation. The time may span some hundreds of transitions. */
function transient(rows, time) {
  const pace = Math.max(...rows.map((row) => sum(row.map(([, rate]) => rate))));
  const result = rows.map(() => 0);
  let chances = rows.map((_, i) => Number(i === 0));
  let weight = Math.exp(-pace * time);
  for (let jumps = 1; jumps < 2 * pace * time + 60; jumps++) {
    const next = [...chances];
    for (const [from, row] of rows.entries()) {
      result[from] += weight * chances[from];
      for (const [to, rate] of row) {
        next[to] += (chances[from] * rate) / pace;
        next[from] -= (chances[from] * rate) / pace;
      }
    }
    chances = next;
    weight *= (pace * time) / jumps;
  }
  return result;
}

/** A state is any JSON value, and `moves(state)` lists the ways out of it as [state, rate]. */
export function handChain(start, moves, isDown) {
  const states = [start];
  const places = new Map([[JSON.stringify(start), 0]]);
  const placeOf = (state) => {
    const key = JSON.stringify(state);
    if (!places.has(key)) places.set(key, states.push(state) - 1);
    return places.get(key);
  };
  const rows = [];
  for (const state of states) rows.push(moves(state).flatMap(([to, rate]) => (rate > 0 ? [[placeOf(to), rate]] : [])));
  const down = states.map(isDown);
  const matrixOf = (lists) =>
    lists.map((row) => states.map((_, to) => sum(row.map(([own, rate]) => (own === to ? rate : 0)))));
  const chanceDown = (chances) => sum(chances.filter((_, i) => down[i]));
  const failureRate = (i) => (down[i] ? 0 : sum(rows[i].map(([to, rate]) => (down[to] ? rate : 0))));
  const frequency = (chances) => sum(chances.map((chance, i) => chance * failureRate(i)));
  const stopped = rows.map((row, i) => (down[i] ? [] : row));
  // Where each failure starts the system afresh after a mean time of 1, the time up over the time down is the MTTF.
  const restarted = rows.map((row, i) => (down[i] ? [[0, 1]] : row));
  return {
    unavailability: () => chanceDown(stationary(matrixOf(rows))),
    failureFrequency: () => frequency(stationary(matrixOf(rows))),
    mttf: () => 1 / chanceDown(stationary(matrixOf(restarted))) - 1,
    unavailabilityAt: (time) => chanceDown(transient(rows, time)),
    unreliabilityAt: (time) => chanceDown(transient(stopped, time)),
    /** The chance of a failure before the end of a mission whose length is exponential. */
    unreliabilityOver(meanLength) {
      const ended = stopped.map((row) => [...row, [0, 1 / meanLength]]);
      return chanceDown(stationary(matrixOf(ended)));
    },
  };
}

/** One crew that repairs in the order of failure. A state is the queue, and `runs` says which units can fail in it. */
export const oneCrewChain = (units, isDown, runs = (_name, _queue) => true) =>
  handChain(
    [],
    (queue) => [
      ...Object.keys(units)
        .filter((name) => !queue.includes(name) && runs(name, queue))
        .map((name) => [[...queue, name], units[name].rate]),
      ...queue.slice(0, 1).map((name) => [queue.slice(1), 1 / units[name].mttr]),
    ],
    isDown,
  );

/** Whether all of any one of these sets have failed. */
export const anyOf = (sets) => (failed) => sets.some((set) => set.every((name) => failed.includes(name)));
export const seriesOfGroups = (groups) => ({ series: groups.map((parallel) => ({ parallel })) });
