import { decimalComplement } from "../../math/complement.js";
import { poisson, upperCount } from "../../math/distributions/counts.js";
import { constantRate } from "../../math/distributions/create.js";
import { leastInteger } from "../../math/searches.js";
import { normalQuantile } from "../../math/special-functions.js";
import type { Method } from "../../system/figures/result.js";
import { curve, level, marker, plot, wholeNumbers } from "../planning/curves.js";
import {
  type Answer,
  approximately,
  defineQuestion,
  type Explained,
  exactly,
  figure,
  namesOf,
  numerically,
  type Tools,
} from "../planning/define.js";
import { lifeOf } from "../planning/fields.js";
import { isApproximate } from "../systems/views/method-views.js";
import type { TableView } from "../views.js";
import { type Input, measureOf, type Store, schema, storeOf, storeOfCount } from "./stores.js";

export interface LocalStores {
  readonly stockPerSite: number;
  readonly stock: number;
  readonly siteAssurance: number;
  readonly assurance: number;
  /** The spares that one central store saves. */
  readonly saving: number;
}

export interface ResuppliedStore {
  readonly stock: number;
  /** Of getting through one period, and through all. */
  readonly assurance: number;
  readonly overallAssurance: number;
  /** In how many periods the full stock is needed, and one fewer in the rest, to meet the assurance on average. */
  readonly fullPeriods: number;
}

export interface Spares extends Explained {
  readonly stock: number;
  readonly assurance: number;
  readonly shortfall: number;
  readonly demand?: number;
  /** The mean number of demands that find no spare. */
  readonly unmetDemand?: number;
  readonly centralLimitStock?: number;
  readonly fillRate?: number;
  readonly availability?: number;
  readonly unavailability?: number;
  readonly backorders?: number;
  readonly missionAssurance?: number;
  readonly local?: LocalStores;
  readonly resupplied?: ResuppliedStore;
}

function stockFor(store: Store, shortfall: number, { keys, say }: Tools<Input>): number {
  if (shortfall < 30 * store.error)
    keys.reject(
      "assurance",
      `Here the chances are known only to ${say.probability(store.error)}, which cannot show so high an assurance.`,
    );
  const isOverloaded = store.pool?.isOverloaded ?? false;
  const most = isOverloaded ? Math.min(store.mostStock, Math.ceil(2 * store.demand) + 5000) : store.mostStock;
  const stock = leastInteger((held) => store.cover(held).shortfall <= shortfall, { most, guess: store.demand });
  if (stock < Infinity) return stock;
  return isOverloaded
    ? keys.reject(
        "crews",
        `No stock is enough: units fail faster than they are repaired, and ${say.many(most, "spare")} reach only ${say.nines(store.cover(most).assurance)}.`,
        `It takes at least ${say.many(Math.floor(store.demand) + 1, "crew")}, or quicker repairs.`,
      )
    : keys.reject(
        "assurance",
        `Even ${say.many(most, "spare")} would not reach this.`,
        "Add crews, or make repairs quicker.",
      );
}

function localStores(input: Input, tools: Tools<Input>, central: number, shortfall: number): [LocalStores, number] {
  const { sites = 1 } = input;
  const store = storeOf(input, tools.keys, 1);
  // A fill rate is a share of demands, so it is the same for one site as for all.
  const together = store.pool && measureOf(input) === "fill-rate" ? 1 : sites;
  const stockPerSite =
    input.stock === undefined
      ? stockFor(store, -Math.expm1(Math.log1p(-shortfall) / together), tools)
      : Math.floor(central / sites);
  const siteAssurance = store.cover(stockPerSite).assurance;
  const stock = sites * stockPerSite;
  return [
    { stockPerSite, stock, siteAssurance, assurance: siteAssurance ** together, saving: stock - central },
    store.error * sites,
  ];
}

function resuppliedStore(input: Input, tools: Tools<Input>, whole: Store): ResuppliedStore {
  const { keys } = tools;
  if (constantRate(lifeOf(input, keys)) === undefined)
    keys.reject("resupply", "resupply needs a constant failure rate, so that the periods are alike.");
  const periods = (input.time ?? 0) / (input.resupply ?? 1);
  if (periods < 1) keys.reject("resupply", "The period is longer than the time to cover.");
  const required = keys.need("assurance", "with resupply");
  const demands = poisson(whole.demand / periods);
  const stock = stockFor(storeOfCount(demands, 0, []), decimalComplement(required), tools);
  const overallAssurance = demands.cdf(stock) ** Math.floor(periods) * poisson(demands.mean * (periods % 1)).cdf(stock);
  const share = stock === 0 ? 1 : (required - demands.cdf(stock - 1)) / demands.mass(stock);
  return { stock, assurance: demands.cdf(stock), overallAssurance, fullPeriods: periods * share };
}

/** Birolini's eq. 4.15, less the one part that is fitted. It holds for one position, or for a constant rate. */
function centralLimitStock(input: Input, { keys }: Tools<Input>, store: Store): number | undefined {
  if (input.assurance === undefined || store.pool || store.demand === 0) return undefined;
  const life = input.life && lifeOf(input, keys);
  const isPoisson = !life || constantRate(life) !== undefined;
  if (!isPoisson && ((input.installed ?? 1) * (input.sites ?? 1) > 1 || !Number.isFinite(life.sd) || life.mean <= 0))
    return undefined;
  const half = ((isPoisson ? 1 : life.sd / life.mean) * normalQuantile(input.assurance)) / 2;
  return Math.max(
    0,
    (half + Math.sqrt(half ** 2 + (isPoisson ? store.demand : (input.time ?? 0) / life.mean))) ** 2 - 1,
  );
}

function unmetDemand({ count }: Store, stock: number): number | undefined {
  if (!count) return undefined;
  if (count.cdf(stock) < 1e-17) return count.mean - stock;
  let sum = 0;
  for (let k = upperCount(count, 1e-17 * count.survival(stock)); k > stock; k--) sum += (k - stock) * count.mass(k);
  return sum;
}

function methodsOf(input: Input, store: Store, names: readonly string[], error: number): Method[] {
  const { pool, assumptions } = store;
  if (!pool)
    return [
      numerically(
        names,
        input.life ? "the distribution of the renewals" : "the Poisson distribution",
        assumptions,
        error,
      ),
    ];
  const steady = ["fillRate", "availability", "unavailability", "backorders"];
  const ofMission = names.filter(
    (name) => name === "missionAssurance" || (measureOf(input) === "mission" && !steady.includes(name)),
  );
  const standIn = "the repair time is taken as exponential, with the same mean";
  return [
    (pool.isSteadyExact ? exactly : approximately)(
      names.filter((name) => !ofMission.includes(name)),
      "the repair queue in the long run",
      [...assumptions, !pool.isSteadyExact && standIn],
    ),
    (pool.isMissionExact ? exactly : approximately)(ofMission, "the time to the first shortage", [
      "the shelf starts full",
      "chances are within 1e-8",
      !pool.isMissionExact && standIn,
    ]),
  ].filter((method) => method.figures.length > 0);
}

function storesTable({ stock, assurance, local, resupplied }: Omit<Spares, "methods">): TableView | undefined {
  const rows = [
    ...(local ? [["A store at each site", local.stock, local.stockPerSite, local.assurance]] : []),
    ...(resupplied ? [["Filled up each period", resupplied.stock, undefined, resupplied.overallAssurance]] : []),
  ];
  if (rows.length === 0) return undefined;
  return {
    kind: "table",
    title: "Ways to hold the stock",
    columns: [
      { label: "" },
      { label: "Stock", format: "count" },
      { label: "At each site", format: "count" },
      { label: "Overall assurance", format: "nines" },
    ],
    rows: [["One store", stock, undefined, assurance], ...rows],
  };
}

const meanings = {
  mission: "chance of no shortage during the mission",
  "fill-rate": "chance that a demand finds a spare",
  availability: "share of the time with every position filled",
};

export const spares = defineQuestion({
  description: "How many spares to hold, for units that are thrown away or repaired, in one store or at each site.",
  example: ["--rate", "1e-3 /h", "--installed", "3", "--time", "10000 h", "--assurance", "0.9"],
  schema,
  answer(input, tools): Answer<Spares> {
    const { keys, say } = tools;
    keys.exactlyOne("assurance", "stock");
    const { sites = 1 } = input;
    const store = storeOf(input, keys, sites);
    const allowed = decimalComplement(input.assurance ?? 0);
    const stock = input.stock ?? stockFor(store, allowed, tools);
    const { assurance, shortfall } = store.cover(stock);
    const { missRate, ...steady } = store.pool?.steady(stock) ?? {};
    const shortage = store.pool?.shortage?.(stock);
    const [local, localError = 0] = sites > 1 ? localStores(input, tools, stock, allowed) : [];
    const figures: Omit<Spares, "methods"> = {
      stock,
      assurance,
      shortfall,
      demand: store.count?.mean,
      unmetDemand: unmetDemand(store, stock),
      ...steady,
      missionAssurance: shortage === undefined ? undefined : 1 - shortage,
      local,
      resupplied: input.resupply === undefined ? undefined : resuppliedStore(input, tools, store),
    };
    const roughStock = centralLimitStock(input, tools, store);
    const methods = [
      ...methodsOf(input, store, namesOf(figures), Math.max(store.error, localError)),
      ...(roughStock === undefined
        ? []
        : [approximately(["centralLimitStock"], "the central limit theorem", ["many demands"])]),
    ];
    const result = { ...figures, centralLimitStock: roughStock, methods };
    const marked = (key: string, complement?: number): object => ({
      complement,
      isApproximate: isApproximate(result, key),
    });
    return {
      result,
      sentence: () =>
        `${input.stock === undefined ? "Hold" : "You hold"} ${say.many(stock, "spare")}${sites > 1 ? " in one central store" : ""}, for a ${say.nines(assurance)} ${store.pool ? meanings[measureOf(input)] : "chance of never running out"}.` +
        (local && input.stock === undefined
          ? ` A store at each site would take ${say.count(local.stock)} in all.`
          : ""),
      figures: () => [
        figure("Stock", stock, "count", marked("stock")),
        figure("Assurance", assurance, "nines", marked("assurance", shortfall)),
        figure("Expected demands", figures.demand, "number"),
        figure("Fill rate", figures.fillRate, "nines", marked("fillRate", missRate)),
        figure("Availability", figures.availability, "nines", marked("availability", figures.unavailability)),
        figure("Mean backorders", figures.backorders, "number", marked("backorders")),
        measureOf(input) !== "mission" &&
          figure("No shortage in the mission", figures.missionAssurance, "nines", marked("missionAssurance", shortage)),
      ],
      tables: () => [storesTable(figures)],
      plots() {
        const reach = Math.ceil(3 + 2.5 * store.sd);
        const stocks = wholeNumbers(
          Math.max(0, Math.min(stock, Math.floor(store.demand)) - reach),
          Math.min(store.mostStock, stock + reach),
          61,
        );
        const chances = curve(
          "This store",
          stocks,
          (held) => store.cover(held).shortfall,
          stocks.length < 40 ? "dots" : "line",
        );
        return [
          plot(
            "What each spare buys",
            { label: "Stock", format: "count" },
            { label: "Chance of falling short", format: "probability", scale: "log" },
            [
              {
                ...chances,
                points: chances.points.filter(
                  ([, chance]) => chance > Math.max(10 * store.error, Math.min(1e-9, shortfall / 100)),
                ),
              },
              input.assurance !== undefined && level("Allowed", stocks, allowed),
              marker("Chosen", stock, shortfall),
            ],
          ),
        ];
      },
    };
  },
});
