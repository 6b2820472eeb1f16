// The oracle itself: against closed forms, and its chain against its Monte Carlo.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectClose } from "../support/expect.js";
import { chainOf } from "./interpreter/chain.js";
import { simulate } from "./interpreter/monte-carlo.js";
import { readStudy } from "./interpreter/read-study.js";
import { randomSystem } from "./random-system.js";

const modelOf = (components, structure) => readStudy({ components, analyses: { system: { structure, times: [6] } } });
const [lambda, mu] = [0.4, 0.8];
const unit = { rate: lambda, mttr: 1 / mu };

test("the interpreter imports only its own files", () => {
  const folder = new URL("interpreter/", import.meta.url);
  const imports = readdirSync(folder).flatMap((file) =>
    Array.from(
      readFileSync(new URL(file, folder), "utf8").matchAll(/(?:from|import)\s*\(?"(.*)"/g),
      ([, path]) => path,
    ),
  );
  expect(imports).toContain("./laws.js");
  expect(imports.filter((path) => !/^\.\/[a-z-]+\.js$/.test(path))).toEqual([]);
});

test("a repaired pair has the textbook figures", () => {
  const figures = chainOf(modelOf({ a: unit, b: unit }, { parallel: ["a", "b"] })).exact(true);
  const down = lambda / (lambda + mu);
  expectClose(figures["at/0/unavailability"].value, (down * (1 - Math.exp(-6 * (lambda + mu)))) ** 2);
  expectClose(figures.mttf.value, (3 * lambda + mu) / (2 * lambda ** 2));
  expectClose(figures["steadyState/failureFrequency"].value, 2 * mu * down ** 2);
});

test("extrapolated stages give a unit with a ride-through its renewal-theory figures", () => {
  const length = 0.3;
  const figures = chainOf(modelOf({ a: unit }, { rideThrough: length, of: "a" })).exact(true);
  const outlasts = Math.exp(-mu * length);
  expectClose(figures["steadyState/unavailability"].value, (outlasts * lambda) / (lambda + mu), 1e-7);
  expectClose(figures.mttf.value, (1 / lambda + (1 - outlasts) / mu) / outlasts, 1e-7);
});

test("a Weibull life with minimal repair that takes no time fails as a power-law process", () => {
  const a = { life: { shape: 2, scale: 3 }, mttr: 1e-9, imperfectRepair: { restores: 0 } };
  const { value, error } = simulate(modelOf({ a }, "a"), 2000, 1)["operation/outages"];
  expect(Math.abs(value - (6 / 3) ** 2)).toBeLessThan(4.5 * error);
});

test.each([
  [
    ["ride-through", "core"],
    ["team", "priority"],
  ],
  [
    ["switching-time", "fixed"],
    ["coverage", "human error"],
  ],
  [
    ["proof-test", "imperfect"],
    ["costs", "all"],
  ],
])("the chain and the Monte Carlo agree on %s with %s", (...wanted) => {
  const { model, chain } = randomSystem(wanted, 0);
  const exact = chain.exact(false);
  for (const [path, { value, error }] of Object.entries(simulate(model, 1500, 1)))
    expect(Math.abs(value - exact[path].value), path).toBeLessThanOrEqual(4.5 * error + 1e-9);
});
