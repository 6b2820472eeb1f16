import { expect } from "vitest";
import { parse } from "yaml";
import { browserTest } from "../support/browser.js";
import { diagramOn } from "./diagram-support.js";
import { addAnalysis, openWorkbench } from "./support.js";

async function opened(files, name) {
  const workbench = await openWorkbench(files, { at: { page: "analysis", name } });
  return { ...workbench, ...diagramOn(workbench.page), saved: async () => parse(await workbench.save()) };
}

const station = `bathtub: 1
components:
  grid: { rate: 1 /y, mttr: 2 h }
analyses:
  site:
    type: one-line
    switchingTime: 1 h
    elements:
      grid: { kind: source, at: main }
      pumps: { kind: load, at: main }
`;

browserTest("a one-line is built, reconnected and renamed, and shows what a fault darkens", async () => {
  const { page, command, item, drag, answer, type, inspector, expectSelected, saved, errors } = await opened(
    { "study.yaml": station },
    "site",
  );
  await item(/^Load pumps/).click();
  await command("Insert a device above", { Name: "CB1" });
  await expectSelected(/^Breaker CB1/);
  await command("Insert a device below", { Kind: "Line", Name: "cable", "Failure rate": "0.1 /y", MTTR: "5 h" });
  await command("Insert a device below", { Kind: "Switch", Name: "SW1" });
  await item(/^Bus main/).click();
  await command("Add a feeder", { Name: "CB2", "To bus": "east" });
  await expectSelected(/^Bus east/);
  await item(/^Breaker CB2.*Nothing else is connected/).waitFor();
  await page.keyboard.press("l");
  await type("fans");
  await drag(/^Bus east/, /^Bus bus1/);
  await answer({ Name: "tie" });
  await item(/^Bus bus1/).click();
  await page.keyboard.press("F2");
  await type("west");
  await item(/^Line cable/).click();
  await inspector.getByLabel("Name").fill("C-1");
  await page.keyboard.press("Enter");
  await expectSelected(/^Line C-1/);
  await item(/^Breaker CB2/).click();
  await command("Give it failure data", { "Failure rate": "0.01 /y", MTTR: "4 h" });
  await drag(/^Load fans/, /^Bus west/, 0.5, 0.8);
  expect((await saved()).analyses.site.elements.fans.at).toBe("west");
  await page.keyboard.press("Control+z");
  const study = await saved();
  expect(study.components).toMatchObject({
    "C-1": { rate: "0.1 /y", mttr: "5 h" },
    CB2: { rate: "0.01 /y", mttr: "4 h" },
  });
  expect(study.analyses.site.elements).toEqual({
    grid: { kind: "source", at: "main" },
    CB1: { kind: "breaker", from: "main", to: "bus2" },
    "C-1": { kind: "line", from: "bus2", to: "bus3" },
    SW1: { kind: "switch", from: "bus3", to: "west" },
    pumps: { kind: "load", at: "west" },
    CB2: { kind: "breaker", from: "main", to: "east" },
    fans: { kind: "load", at: "east" },
    tie: { kind: "breaker", from: "east", to: "west", normally: "open" },
  });

  await inspector.getByRole("tab", { name: "What if" }).click();
  await item(/^Line C-1/).click();
  for (const name of [/^Breaker CB1, tripped/, /^Bus west, no supply/, /^Load pumps, lost/, /^Load fans$/])
    await item(name).waitFor();
  await inspector.getByText("1 load is interrupted").waitFor();
  await inspector.getByRole("tab", { name: "After switching" }).click();
  for (const name of [
    /^Switch SW1, opened/,
    /^Breaker tie, normally open, closed/,
    /^Bus west$/,
    /^Load pumps, restored/,
  ])
    await item(name).waitFor();
  await item(/^Breaker CB2/).click();
  await item(/^Load pumps, lost/).waitFor();
  expect(errors).toEqual([]);
});

browserTest("a second supply is added to a one-line by keyboard alone", async () => {
  const { page, canvas, item, type, expectSelected, saved, errors } = await opened({ "study.yaml": station }, "site");
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await item(/^Source grid/).waitFor();
  await canvas.focus();
  await press("s");
  await type("Generator", "diesel", "spare");
  await expectSelected(/^Generator diesel/);
  await press("Home", "i");
  await type("Fuse", "F1");
  await expectSelected(/^Fuse F1/);
  await press("Delete");
  await expectSelected(/^Bus /);
  await press("ArrowDown");
  await expectSelected(/^Load pumps/);
  await press("c");
  await type("main2");
  await item(/^Load pumps.*no path to a source/).waitFor();
  await press("r");
  await type("", "spare");
  const { grid, ...others } = (await saved()).analyses.site.elements;
  expect(others).toEqual({
    pumps: { kind: "load", at: [grid.at, "spare"] },
    diesel: { kind: "generator", at: "spare" },
  });
  expect(errors).toEqual([]);
});

browserTest("the rows of a table are drawn with their mistakes, and follow a new name", async () => {
  const files = {
    "study.yaml": `${station}    table: feeders.csv\n`,
    "feeders.csv": "Tag,Type,From bus,To bus\nF1,fuse,main,yard\nlamps,load,yard,\nheater,load,yrad,\n",
  };
  const { page, item, type, save, errors } = await opened(files, "site");
  await item(/^Load heater.*no path to a source/).waitFor();
  await item(/^Bus main/).click();
  await page.keyboard.press("F2");
  await type("MSB");
  await item(/^Bus MSB/).waitFor();
  expect(await save("feeders.csv")).toBe(files["feeders.csv"].replace("main", "MSB"));
  await page.getByRole("tab", { name: "Data" }).click();
  await page.getByText("yrad").first().waitFor();
  expect(errors).toEqual([]);
});

const works = `bathtub: 1
components:
  pump: { mtbf: 900 h, mttr: 100 h, capacity: 60 }
analyses:
  works:
    type: flow-network
    demand: 100
    nodes: { in: { kind: source }, out: { kind: sink } }
    links:
      - { from: in, to: out, via: pump }
`;

browserTest("a flow network is built, and shows how a failure changes its flows", async () => {
  const { page, command, item, drag, type, inspector, expectFigure, saved, errors } = await opened(
    { "study.yaml": works },
    "works",
  );
  // The pump meets 60 % of the demand for 0.9 of the time.
  await expectFigure("Long-run production availability", /^54 %/);
  await item(/^Unit pump/).click();
  await command("Add in parallel", { Name: "other", "Given by": "The same figures as pump" });
  // 0.81 * 1 + 0.18 * 0.6
  await expectFigure("Long-run production availability", /^91.8 %/);
  await command("Add a tank", { Name: "tank", Volume: "200" });
  await page.keyboard.press("F2");
  await type("TK-1");
  await drag(/^Source in/, /^Sink out/);
  await inspector.getByLabel("Capacity").fill("15");
  await page.keyboard.press("Enter");
  await inspector.getByRole("tab", { name: "What if" }).click();
  await item(/^Unit other/).click();
  // The tank makes up 100 - 60 - 15 an hour, so its 200 last for 8 h.
  for (const name of [
    /^Link in to TK-1, 60$/,
    /^Link TK-1 to out, 85$/,
    /^Link in to out, 15$/,
    /^Tank TK-1, empty in 8 h/,
  ])
    await item(name).waitFor();
  await inspector.getByText("delivers 75 of 100", { exact: true }).waitFor();
  expect((await saved()).analyses.works.links).toEqual([
    { from: "in", to: "TK-1", via: { parallel: ["pump", "other"] } },
    { from: "TK-1", to: "out" },
    { from: "in", to: "out", capacity: 15 },
  ]);
  expect(errors).toEqual([]);
});

browserTest("each type starts as a small example that runs", async () => {
  const { page, errors } = await openWorkbench();
  const { item } = diagramOn(page);
  for (const [type, name] of [
    ["one-line", /^Source /],
    ["flow-network", /^Sink /],
  ]) {
    await addAnalysis(page, type, type.replace("-", ""));
    await item(name).waitFor();
    await page.locator(".headline-answer:not(.stale) .figures > div").first().waitFor();
  }
  expect(errors).toEqual([]);
});
