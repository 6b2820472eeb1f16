// Ride-through and switching time against renewal theory.
import { describe, expect, test } from "vitest";
import { parseStudy } from "../../src/index.js";
import { convertStudy } from "../../src/study/export/convert.js";
import { diagram, expectFigures, tree, unit } from "../markov/support.js";
import { expectNear, weibull } from "../simulation/support.js";
import { problemsOf, run } from "../support/studies.js";

const [lambda, mu] = [0.02, 0.25];
const supply = unit(lambda, mu);
const failuresOfSupply = (lambda * mu) / (lambda + mu);
const methodOf = (result, figure) => result.methods.find(({ figures }) => figures.includes(figure));

/** A repair outlasts the reserve with the chance p, and what is left of it is exponential again. */
function bridged(time) {
  const p = Math.exp(-mu * time);
  return {
    "steadyState/failureFrequency": p * failuresOfSupply,
    "steadyState/unavailability": (p * failuresOfSupply) / mu,
    "steadyState/meanDownTime": 1 / mu,
    mttf: (1 / lambda + (1 - p) / mu) / p,
  };
}

describe("a ride-through", () => {
  test.each([0.01, 3, 40])("of %d h over one exponential unit has the exact renewal figures", async (time) => {
    const result = await diagram({ supply }, { rideThrough: time, of: "supply" });
    expectFigures(result, bridged(time), 1e-7);
    expect(["steadyState", "mttf"].map((figure) => methodOf(result, figure).exact)).toEqual([true, true]);
  });

  test("in a fault tree delays its event in the same way", async () => {
    expectFigures(await tree({ supply }, { rideThrough: "180 min", of: "supply" }), bridged(3), 1e-7);
  });

  test("under an or gate leaves the other input unbridged", async () => {
    const result = await tree({ supply, bus: unit(0.001, 0.1) }, { or: [{ rideThrough: 3, of: "supply" }, "bus"] });
    const availability = (1 - bridged(3)["steadyState/unavailability"]) * (0.1 / 0.101);
    expectFigures(result, { "steadyState/unavailability": 1 - availability }, 1e-7);
  });

  test("over an unrepaired unit shifts its reliability by the time", async () => {
    const result = await diagram({ supply: unit(lambda) }, { rideThrough: 12, of: "supply" }, { times: [11, 20, 90] });
    const shifted = (time) => Math.exp(-lambda * (time - 12));
    expectFigures(
      result,
      {
        "at/0/reliability": 1,
        "at/1/reliability": shifted(20),
        "at/2/reliability": shifted(90),
        mttf: 1 / lambda + 12,
      },
      1e-7,
    );
  });

  test("that recharges slowly has the figures of a fluid queue", async () => {
    // While the supply is down the reserve x has the density f exp(kx), where f is the frequency of running empty.
    // That and the chance f / mu of being empty add up to the supply's unavailability.
    const [time, recharge] = [5, 60];
    const k = mu - (lambda * recharge) / time;
    const frequency = lambda / (lambda + mu) / (1 / mu + Math.expm1(k * time) / k);
    const expected = { "steadyState/failureFrequency": frequency, "steadyState/unavailability": frequency / mu };
    const solve = (solver) =>
      diagram({ supply }, { rideThrough: time, recharge, of: "supply" }, { solver, compute: ["steadyState"] });
    expectFigures(await solve("auto"), expected, 1e-7);
    expectNear(await solve("simulation"), expected);
  });

  test("over a unit that is not exponential is simulated, and says so", async () => {
    // The mean life is 50 Γ(3/2), and a repair outlasts 3 h with the chance exp(-(3/4)²).
    const components = { supply: { life: weibull(2, 50), repair: weibull(2, 4) } };
    const analysis = { type: "block-diagram", structure: { rideThrough: 3, of: "supply" }, compute: ["steadyState"] };
    const { results, warnings } = await run({ components, analyses: { load: analysis } });
    const cycle = ((50 + 4) * Math.sqrt(Math.PI)) / 2;
    expectNear(results.load, { "steadyState/failureFrequency": Math.exp(-0.5625) / cycle });
    expect(methodOf(results.load, "steadyState")).toMatchObject({ solver: "simulation", exact: false });
    expect(warnings.join()).toMatch(/simulated instead/);
  });
});

describe("a switching time", () => {
  test("takes the block down at each changeover, the one back too", async () => {
    // With a perfect spare, the block is down while the supply's last failure or repair is more recent than the time.
    const result = await diagram({ supply, spare: unit(0) }, { standby: ["supply", "spare"], switchingTime: 0.5 });
    const [lifeLasts, repairLasts] = [Math.exp(-lambda * 0.5), Math.exp(-mu * 0.5)];
    expectFigures(
      result,
      {
        "steadyState/unavailability": failuresOfSupply * ((1 - lifeLasts) / lambda + (1 - repairLasts) / mu),
        "steadyState/failureFrequency": failuresOfSupply * (lifeLasts + repairLasts),
        mttf: 1 / lambda,
      },
      1e-7,
    );
  });

  const unrepaired = { main: unit(0.01), spare: unit(0.04) };
  const over = (rideThrough) => ({ rideThrough, of: { standby: ["main", "spare"], switchingTime: 2 } });
  async function expectMttf(structure, mttf) {
    expectFigures(await diagram(unrepaired, structure, { compute: ["mttf"] }), { mttf }, 1e-7);
    expectNear(await diagram(unrepaired, structure, { solver: "simulation", runs: 100_000 }), { mttf }, 0.004);
  }

  test("is bridged by a longer ride-through, unless the spare fails during the changeover", async () => {
    // The spare's life B is added only where B > 2, and E[B; B > 2] = (2 + 25) exp(-2 / 25).
    await expectMttf(over(15), 100 + 15 + 27 * Math.exp(-0.08));
  });

  test("outlasts a shorter ride-through, so that the spare adds nothing to the time to the first failure", async () => {
    await expectMttf(over(1.5), 100 + 1.5);
  });
});

describe("a study with", () => {
  const textOf = (structure) =>
    [
      "bathtub: 1",
      "components: { a: { rate: 0.01, mttr: 2 }, b: { rate: 0.02, mttr: 3 } }",
      "analyses:",
      "  load:",
      "    type: block-diagram",
      `    structure: ${structure}`,
    ].join("\n");

  test.each([
    ["{ rideThrough: -1, of: a }", "-1", /0 or more/],
    ["{ rideThrough: 5 kg, of: a }", "5 kg", /not a known unit/],
    ["{ rideThrough: 1, of: a, recharge: -2 }", "-2", /0 or more/],
    ["{ rideThrough: 1, of: missing }", "missing", /no component/],
    ["{ standby: [a, b], switchingTime: -3 }", "-3", /0 or more/],
  ])("%s is refused at the mistake", async (structure, mistake, words) => {
    const text = textOf(structure);
    const [problem] = await problemsOf(run(text));
    expect(problem.location).toMatchObject({ line: 6, column: text.split("\n")[5].indexOf(mistake) + 1 });
    expect(problem.message).toMatch(words);
  });

  test.each([
    ["{ rideThrough: 1, of: a }", /ride-through/],
    ["{ standby: [a, b], switchingTime: 1 }", /standby|spare|switching/],
  ])("%s is not written as Open-PSA, and the message says why", async (structure, words) => {
    const [{ message }] = await problemsOf(convertStudy(await parseStudy(textOf(structure)), ".xml"));
    expect(message).toContain("Open-PSA");
    expect(message).toMatch(words);
  });
});

test.each(["auto", "markov"])(
  "a supply with a switch, a common cause and one crew is exact under %s",
  async (solver) => {
    const components = {
      ats: { rate: 2e-6, mttr: 6 },
      grid: { rate: 2e-4, mttr: 2 },
      diesel: { rate: 1e-3, startFailure: 0.02, standbyRate: 2e-5, mttr: 24, count: 2 },
    };
    const commonCauses = { both: { model: "beta-factor", beta: 0.1, members: ["diesel"] } };
    const structure = { rideThrough: "10 min", of: { standby: ["grid", "diesel"], switch: "ats" } };
    const keys = { crews: 1, solver, compute: ["steadyState"] };
    const { methods } = await diagram(components, structure, keys, { commonCauses });
    expect(methods.map(({ exact }) => exact)).toEqual([true]);
  },
);

test("a cross-check does not repeat the method that it checks", async () => {
  const { crossCheck } = await diagram(
    { a: { rate: 0.01, mttr: 4 } },
    { rideThrough: 1, of: "a" },
    { crossCheck: true },
  );
  expect(crossCheck).toMatchObject({ solver: "simulation", agrees: true });
});
