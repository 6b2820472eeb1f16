// The product's figures against the oracle's.
import { BathtubError } from "../../src/index.js";
import { run } from "../support/studies.js";
import { simulate } from "./interpreter/monte-carlo.js";

/** For a longer search: ORACLE_ROUND draws other systems, and ORACLE_EFFORT multiplies the runs. */
export const round = Number(process.env.ORACLE_ROUND ?? 0);
const effort = Number(process.env.ORACLE_EFFORT ?? 1);
const [oracleRuns, productRuns] = [600 * effort, 2000 * effort];

export const figureAt = (result, path) => path.split("/").reduce((inner, key) => inner?.[key], result);

export async function solve(study, keys) {
  const system = { ...study.analyses.system, ...keys };
  if (system.phases) delete system.compute;
  return (await run({ ...study, analyses: { system } })).results.system;
}

/** Whether a name in `methods` or `omitted`, such as `at.reliability`, covers a path. */
function covers(name, path) {
  const [key, inner = ""] = name.split(".");
  return path.startsWith(key) && path.endsWith(inner);
}

/** Vesely's method is given out as an approximation, with no bound on its error. */
const isApproximate = ({ methods }, path) =>
  methods.some(({ solver, figures }) => solver === "failure-frequency" && figures.some((name) => covers(name, path)));

function mayLack(result, path, { units }) {
  if (path.startsWith("operation")) return !result.simulation;
  if (/^phases.*availability/.test(path)) return units.every(({ repair }) => !repair);
  return result.omitted?.some(({ figure }) => covers(figure, path));
}

/** A count of few runs understates its own spread, so a chance has at least the binomial error at the `other` value. */
function errorOf(path, error, runs, other) {
  const isCount = runs !== undefined && /(reliability|availability)$/.test(path) && !/mean|steadyState/.test(path);
  return isCount ? Math.max(error, Math.sqrt(Math.abs(other * (1 - other)) / runs)) : error;
}

function gapsOf(label, result, { model, expected, tolerance }) {
  return Object.entries(expected).flatMap(([path, { value, error, runs }]) => {
    const actual = figureAt(result, path);
    if (actual === undefined) return mayLack(result, path, model) ? [] : `${label}: ${path} is missing`;
    if (isApproximate(result, path)) return [];
    // A figure that was never seen is given as its bound, which is then the size of its error too.
    const isBound = result.simulation?.bounded?.includes(path.replaceAll(/\/(\d+)/g, "[$1]").replaceAll("/", "."));
    const reported = isBound ? Math.min(actual, Math.abs(1 - actual)) : figureAt(result.standardErrors, path);
    const ownError = errorOf(
      path,
      reported ?? 0,
      result.simulation?.biasedRuns ? undefined : result.simulation?.runs,
      value,
    );
    const allowed =
      4.5 * Math.hypot(errorOf(path, error, runs, actual), ownError) + tolerance * Math.abs(value) + 1e-11;
    if (Math.abs(actual - value) <= allowed) return [];
    return `${label}: ${path} is ${actual} ± ${ownError}, and the oracle has ${value} ± ${error}`;
  });
}

/** The bounds of a chain that is cut down to `maxStates`, each with its path. None if that is refused. */
export async function boundsOf(study, keys, maxStates) {
  const result = await solve(study, { ...keys, solver: "markov", maxStates }).catch((error) => {
    if (error instanceof BathtubError) return {};
    throw error;
  });
  const { at = [], mttf, unavailability } = result.truncation ?? {};
  return [
    ...at.flatMap((own, index) => ["unreliability", "unavailability"].map((key) => [`at/${index}/${key}`, own[key]])),
    ["mttf", mttf],
    ["steadyState/unavailability", unavailability],
  ].filter(([, range]) => range);
}

function boundsMissed(bounds, maxStates, { expected, tolerance }) {
  return bounds.flatMap(([path, { lower, upper }]) => {
    if (!expected[path]) return [];
    const { value, error } = expected[path];
    const slack = 4.5 * error + tolerance * value + 1e-11;
    if (Number(lower) - slack <= value && value <= Number(upper) + slack) return [];
    return `maxStates ${maxStates}: ${path} is within [${lower}, ${upper}], and the oracle has ${value}`;
  });
}

const isLongRun = (path) => path === "mttf" || path.startsWith("steadyState");
const needsSimulation = (study) =>
  /"(preventive|inspection|imperfectRepair|duty|shifts|spares|throughput|costs)"/.test(JSON.stringify(study));
/** A chain holds neither a share of a probability nor a test that takes time. */
const hasNoChain = (study) => /"split"|"available"/.test(JSON.stringify(study));

/**
 * Each way in which the product departs from the oracle, in words.
 * Simulating the long run and rare events is slow, so only a thorough comparison does it.
 */
export async function disagreements({ study, model, chain, seed }, isThorough) {
  const expected =
    chain?.exact(isThorough || !(needsSimulation(study) || hasNoChain(study))) ?? simulate(model, oracleRuns, seed);
  const oracle = { model, expected, tolerance: chain?.hasTimer ? 1e-5 : 1e-7 };
  const only = (isKept) => ({
    ...oracle,
    expected: Object.fromEntries(Object.entries(expected).filter(([path]) => isKept(path))),
  });
  const [overTime, longRun] = [only((path) => !isLongRun(path)), only(isLongRun)];
  const longKeys = [...new Set(Object.keys(longRun.expected).map((path) => path.split("/")[0]))];
  const simulated = {
    compute: ["at"],
    runs: productRuns,
    seed,
    ...(!isThorough && !model.phases && { rareEvents: false }),
  };
  const gaps = gapsOf("simulation", await solve(study, { ...simulated, solver: "simulation" }), overTime);
  if (isThorough && longKeys.length > 0) {
    const keys = { compute: longKeys, runs: productRuns / 20, seed, solver: "simulation", times: undefined };
    const bare = {
      ...study,
      analyses: { system: { ...study.analyses.system, costs: undefined, throughput: undefined } },
    };
    gaps.push(...gapsOf("long run", await solve(bare, keys), longRun));
  }
  if (needsSimulation(study)) return gaps;

  const keys = { ...simulated, compute: ["at", ...(hasNoChain(study) ? [] : longKeys)] };
  const result = await solve(study, keys);
  gaps.push(...gapsOf("auto", result, hasNoChain(study) ? overTime : oracle));
  if (result.simulation || !chain || hasNoChain(study)) return gaps;
  if (Object.keys(expected).some((path) => isApproximate(result, path)))
    gaps.push(...gapsOf("markov", await solve(study, { ...keys, solver: "markov" }), oracle));
  const maxStates = Math.max(3, Math.round(chain.size * (0.5 + 0.1 * (seed % 5))));
  return [...gaps, ...boundsMissed(await boundsOf(study, keys, maxStates), maxStates, oracle)];
}
