import { expect } from "vitest";
import { parse } from "yaml";
import { browserTest } from "../support/browser.js";
import { diagramOn } from "./diagram-support.js";
import { addAnalysis, openWorkbench, patiently } from "./support.js";

async function started(type) {
  const workbench = await openWorkbench();
  await addAnalysis(workbench.page, type, "own");
  return { ...workbench, ...diagramOn(workbench.page), saved: async () => parse(await workbench.save()) };
}

async function opened(text, name) {
  const workbench = await openWorkbench({ "study.yaml": text }, { at: { page: "analysis", name } });
  return { ...workbench, ...diagramOn(workbench.page) };
}

browserTest("a redundant system is built from nothing, by mouse", async () => {
  const { page, command, item, drag, inspector, expectFigure, saved, errors } = await started("block-diagram");
  // Each unit is up for MTBF / (MTBF + MTTR) of the time: the pumps for 0.9, and the valve for 0.8.
  await command("Add the first block", { Name: "P-101A", MTBF: "90 h", MTTR: "10 h" });
  await expectFigure("Availability", /^90 %/);
  await command("Add in parallel", { Name: "P-101B", "Given by": "The same figures as P-101A" });
  await expectFigure("Availability", /^99 %/);
  await command("Add in series", { Name: "valve", MTBF: "40 h", MTTR: "10 h" });
  // 1 - 0.1 * (1 - 0.9 * 0.8)
  await expectFigure("Availability", /^97.2 %/);
  await item(/^Unit valve/).click();
  await inspector.getByLabel("MTBF").fill("10 h");
  await page.keyboard.press("Enter");
  await expectFigure("Availability", /^94.5 %/);

  // The valve leaves its branch for one of its own: 1 - 0.1 * 0.1 * 0.5.
  await drag(/^Unit valve/, /^Unit P-101A/, 0.5, 0.1);
  await expectFigure("Availability", /^99.5 %/);
  await page.keyboard.press("Control+z");
  await expectFigure("Availability", /^94.5 %/);
  await item(/^Unit valve/).click();
  await command("Delete");
  await page.keyboard.press("u");
  await command("Add in series", { Name: "valve" });
  await expectFigure("Availability", /^49.5 %/);
  expect((await saved()).analyses.own.structure).toEqual({ series: [{ parallel: ["P-101A", "P-101B"] }, "valve"] });

  // The valve is critical while a pump works, and is down half the time: 0.99 * 0.5 / 0.505.
  await item(/^Unit valve.*98 %, high importance/).waitFor();
  await inspector.getByRole("tab", { name: "Cut sets" }).click();
  await inspector.getByRole("button", { name: "P-101A, P-101B" }).click();
  await item(/^Parallel block, down/).waitFor();
  await inspector.getByRole("tab", { name: "What if" }).click();
  await item(/^Unit P-101A/).click();
  await inspector.getByText("The system still works").waitFor();
  await inspector.getByText("45 %", { exact: true }).waitFor();
  await item(/^Unit P-101B/).click();
  await inspector.getByText("The system is down").waitFor();
  expect((await saved()).analyses.own.assume).toBeUndefined();
  expect(errors).toEqual([]);
});

const tree = `# Reviewed in March
bathtub: 1
components:
  relay: { probability: 0.1 } # from the vendor
  0012: { probability: 2E-1 }
  fuse: { probability: 0.5 }

analyses:
  trip:
    type: fault-tree
    top: noTrip
    gates:
      # The top event
      noTrip:
        or:
          - relay # sticks
          - both
      both: { and: [0012, fuse] } # independent
`;

browserTest("a fault tree is edited, and its comments are intact", async () => {
  const { page, command, item, drag, inspector, expectFigure, save, errors } = await opened(tree, "trip");
  await expectFigure("Top event probability", /^0.19$/);
  await item(/^AND gate both/).click();
  await command("Add an event", { Name: "wire", "Given by": "Probability", Probability: "0.3" });
  await item(/^AND gate both/).click();
  await inspector.getByLabel("Kind").selectOption("Vote");
  // Two of 0.2, 0.5 and 0.3 is 0.25, and 1 - 0.9 * 0.75 is 0.325.
  await expectFigure("Top event probability", /^0.325$/);
  await inspector.getByLabel("Name", { exact: true }).fill("twoLost");
  await page.keyboard.press("Enter");
  await item(/^Vote gate twoLost/).waitFor();
  await drag(/^Event fuse/, /^Event relay/, 0.05, 0.5);
  // 1 - 0.5 * 0.9 * (1 - 0.2 * 0.3)
  await expectFigure("Top event probability", /^0.577$/);
  expect(await save()).toBe(
    tree
      .replace("0.5 }\n", "0.5 }\n  wire: { probability: 0.3 }\n")
      .replace("- relay", "- fuse\n          - relay")
      .replace("- both", "- twoLost")
      .replace("both: { and: [0012, fuse] }", "twoLost: { atLeast: 2, of: [0012, wire] }"),
  );

  await item(/^Vote gate twoLost/).dblclick();
  await item(/^Vote gate twoLost.*collapsed/).waitFor();
  expect(await item(/^Event wire/).count()).toBe(0);
  for (let step = 0; step < 4; step++) await page.keyboard.press("Control+z");
  expect(await save()).toBe(tree);
  expect(errors).toEqual([]);
});

browserTest("a fault tree is built by keyboard alone", async () => {
  const { page, canvas, type, expectSelected, expectFigure, saved, errors } = await started("fault-tree");
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await canvas.focus();
  await press("g");
  await type("dark", "AND", "No light");
  await press("e");
  await type("lamp", "Probability", "0.1");
  await press("g");
  await type("supply");
  for (const [name, chance] of [
    ["fuse", "0.2"],
    ["grid", "0.5"],
    ["extra", "0.9"],
  ]) {
    await press("e");
    await type(name, "Probability", chance);
  }
  await press("Delete");
  await expectSelected(/^Event grid/);
  await press("Alt+ArrowLeft", "ArrowRight");
  await expectSelected(/^Event fuse/);
  await press("F2");
  await type("breaker");
  // 0.1 * (1 - 0.8 * 0.5)
  await expectFigure("Top event probability", /^0.06$/);
  await press("Enter", "Tab", "Tab");
  await page.keyboard.type("0.6");
  await press("Enter", "Escape", "ArrowUp");
  await expectSelected(/^OR gate supply, Q 0.8/);
  expect((await saved()).analyses.own).toEqual({
    type: "fault-tree",
    top: "dark",
    gates: { dark: { and: ["lamp", "supply"], description: "No light" }, supply: { or: ["grid", "breaker"] } },
  });
  expect(errors).toEqual([]);
});

const supply = `bathtub: 1
components:
  grid: { mtbf: 900 h, mttr: 100 h }
  diesel: { mtbf: 400 h, mttr: 100 h }
analyses:
  site: { type: block-diagram, structure: grid }
  dark: { type: fault-tree, top: { spare: [grid, diesel] } }
`;

browserTest("a block is wrapped in a ride-through, timed, renamed and unwrapped", async () => {
  const { page, item, type, inspector, expectFigure, save, errors } = await opened(supply, "site");
  const fill = async (label, value) => {
    await inspector.getByLabel(label, { exact: true }).fill(value);
    await page.keyboard.press("Enter");
  };
  await item(/^Unit grid/).click();
  await page.keyboard.press("t");
  await type("100 h");
  // A repair outlasts a time t with chance exp(-t / 100 h), so the block is down for 0.1 / e of the time.
  await expectFigure("Availability", /^(≈ ?)?96.3/);
  await fill("Rides through", "200 h");
  await expectFigure("Availability", /^(≈ ?)?98.6/);
  await fill("Recharge", "1 h");
  await item(/^Ride-through block, rides through 200 h · recharge 1 h/).waitFor();
  await item(/^Unit grid/).click();
  await fill("Name", "mains");
  await item(/^Unit mains/).waitFor();
  expect(parse(await save()).analyses.site.structure).toEqual({ rideThrough: "200 h", of: "mains", recharge: "1 h" });

  await inspector.getByRole("tab", { name: "What if" }).click();
  await item(/^Unit mains/).click();
  await inspector.getByText("The system may be down").waitFor();
  // What is lit follows an edit.
  await page.keyboard.press("Shift+T");
  await inspector.getByText("The system is down").waitFor();
  expect(await save()).toBe(supply.replaceAll("grid", "mains"));
  expect(errors).toEqual([]);
});

browserTest("a standby gate takes a switching time, and its units and outages show on the tree", async () => {
  const { page, item, inspector, save, errors } = await opened(supply, "dark");
  await item(/^Spare gate/).click();
  await inspector.getByLabel("Switching time").fill("1 h");
  await page.keyboard.press("Enter");
  await inspector.getByLabel("Kind").selectOption("Standby");
  await item(/^Standby gate, switching 1 h/).waitFor();
  expect(parse(await save()).analyses.dark.top).toEqual({ standby: ["grid", "diesel"], switchingTime: "1 h" });

  // The diesel waits for the grid to fail, so with a perfect grid there would be no outage at all.
  await item(/^Event grid, MTBF 900 h, (≈ ?)?100 %, high importance/).waitFor();
  await inspector.getByRole("tab", { name: "Outages" }).click();
  const causes = inspector.getByRole("list", { name: "Causes of outages" });
  await causes.getByText(/^(grid, diesel|diesel, grid)$/).click();
  await item(/^Standby gate.*, down$/).waitFor();
  await causes.getByText("grid", { exact: true }).click();
  await item(/^Standby gate.*, may be down$/).waitFor();
  await item(/^Event grid.*, failed$/).waitFor();
  expect(errors).toEqual([]);
});

browserTest("a bridge network is drawn link by link", async () => {
  const { command, answer, item, drag, inspector, expectFigure, errors } = await started("block-diagram");
  const unit = (Name) => ({ Name, "Given by": "Probability", Probability: "0.1" });
  await command("Start a network", unit("one"));
  await drag(/^Node in/);
  await answer({ "To node": "a", ...unit("two") });
  await drag(/^Node a/, /^Node out/);
  await answer(unit("three"));
  await item(/^Node a/).click();
  await command("Add a link from here", { "To node": "b", ...unit("four") });
  await command("Add a link from here", { "To node": "out", ...unit("five") });
  await command("Fit in view");
  await item(/^Unit one/).click();
  await inspector.getByLabel("To", { exact: true }).selectOption("b");
  // 2q^2 + 2q^3 - 5q^4 + 2q^5
  await expectFigure("System down probability", /^0.02152$/);
  expect(errors).toEqual([]);
});

browserTest("an event tree is built, and shows each sequence", async () => {
  const { command, item, inspector, page, saved, errors } = await started("event-tree");
  const barrier = (Name, chance, works, fails) => ({
    Name,
    "Probability that it fails": chance,
    "Outcome if it works": works,
    "Outcome if it fails": fails,
  });
  await command("Add the first barrier", barrier("alarm", "0.1", "safe", "fire"));
  await command("Add a barrier", barrier("sprinkler", "20 %", "damage", "loss"));
  await item(/^Outcome damage, 0.08$/).waitFor();
  await inspector.getByLabel("Frequency").fill("0.5");
  await page.keyboard.press("Enter");
  await item(/^Outcome loss, 0.01 \/h$/).waitFor();
  await item(/^Barrier sprinkler/).click();
  await command("Delete, keeping its first path");
  expect((await saved()).analyses.own.tree).toEqual({
    barrier: "alarm",
    probability: 0.1,
    works: "safe",
    fails: "damage",
  });
  expect(errors).toEqual([]);
});

browserTest("a Markov chain is drawn, and a unit takes a fit as its life", async () => {
  const { page, command, answer, item, drag, inspector, expectFigure, saved, errors } = await started("markov");
  await command("Add the first transition", {
    "From state": "both",
    "To state": "one",
    Rate: "2",
    "In that state the system is": "Up",
  });
  await drag(/^State one/, /^State both/);
  await answer({ Rate: "4" });
  await drag(/^State one/);
  await answer({ "To state": "none", Rate: "1", "In that state the system is": "Down" });
  await command("Add a transition from here", { "To state": "one", Rate: "1" });
  // Birth and death: the states are in the ratio 1 : 2/4 : 2/4 * 1/1.
  await expectFigure("Availability", /^75 %/);
  await item(/^State both, start, 0.5$/).click();
  await inspector.getByLabel("Name", { exact: true }).fill("new");
  await page.keyboard.press("Enter");
  await item(/^State new/).waitFor();
  expect((await saved()).analyses.own).toMatchObject({ initial: "new", down: ["none"] });

  await addAnalysis(page, "life-fit", "lives");
  await addAnalysis(page, "block-diagram", "plant");
  await command("Add the first block", { Name: "pump" });
  await inspector.getByLabel("Given by").selectOption("The fit lives");
  await expect.poll(async () => (await saved()).components, patiently).toEqual({ pump: { life: "lives" } });
  await expectFigure("MTTF", /\d/);
  expect(errors).toEqual([]);
});
