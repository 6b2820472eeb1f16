import { parseUnitName } from "../../analyses/systems/compile/link-names.js";
import { type CommonCauseGroup, groupsByMember } from "../../analyses/systems/schema/common-causes.js";
import type { Component } from "../../analyses/systems/schema/components.js";
import { isRecord } from "../../common/records.js";
import { quote } from "../../common/suggest.js";
import { defaultMissionTime } from "../../formats/open-psa/grammar.js";
import { tag, type XmlNode } from "../../formats/xml.js";
import { constantRate } from "../../math/distributions/create.js";
import type { Scope } from "../../schema/deferred.js";
import { chanceAt, curvesOf } from "../../system/methods/decision-diagram/unit-curve.js";
import { signatureOf } from "../../system/methods/markov/erlang-stages.js";
import { type Behaviour, isRepaired } from "../../system/model/unit.js";
import type { ExportNames } from "./names.js";
import { type ExpressionWriter, float, label } from "./write-expressions.js";

const groupModels: Readonly<Record<string, string>> = { "multiple-greek-letter": "MGL" };

/** Writes basic events and common-cause groups. A unit that analyses take at different times is one event for each. */
export class EventWriter {
  readonly events: XmlNode[] = [];
  readonly groups: XmlNode[] = [];
  readonly #scope: Scope;
  readonly #written: Readonly<Record<string, unknown>>;
  readonly #names: ExportNames;
  readonly #expressions: ExpressionWriter;
  readonly #groupOf: ReadonlyMap<string, CommonCauseGroup>;

  /** `written` are the study's components as they stand in its file. */
  constructor(scope: Scope, written: unknown, names: ExportNames, expressions: ExpressionWriter) {
    this.#scope = scope;
    this.#written = isRecord(written) ? written : {};
    this.#names = names;
    this.#expressions = expressions;
    this.#groupOf = groupsByMember(scope);
  }

  /** The basic events of which any one fails a unit. They are several where its group has to be expanded. */
  eventsOf(unit: string, time: number | undefined): XmlNode[] {
    const component = parseUnitName(unit, this.#scope)?.component ?? unit;
    const { keys, behaviour } = this.#scope.resolved("components", component) as Component;
    const at = behaviour.kind === "fixed" ? undefined : time;
    const keyOf = (event: string): string => `event ${at} ${event}`;
    const define = (event: string, expression: () => XmlNode[]): XmlNode => {
      const isNew = !this.#names.has(keyOf(event));
      const name = this.#names.of(keyOf(event), event);
      const flavour = keys.undeveloped
        ? [tag("attributes", {}, tag("attribute", { name: "flavor", value: "undeveloped" }))]
        : [];
      const description = event === unit ? keys.description : undefined;
      if (isNew)
        this.events.push(
          tag(
            "define-basic-event",
            { name },
            label(description ?? (name === event ? undefined : event)),
            flavour,
            expression(),
          ),
        );
      return tag("basic-event", { name });
    };
    const group = this.#groupOf.get(unit);
    if (!group) return [define(unit, () => this.#expressionOf(component, at))];

    const written = group.keys;
    const alone = group.alone.get(unit) ?? behaviour;
    const dividesProbability = alone.kind === "fixed" || alone.kind === "partial";
    const isAlike = new Set([...group.alone.values()].map(signatureOf)).size === 1;
    if (
      written.model === "binomial-failure-rate" ||
      !dividesProbability ||
      !isAlike ||
      written.mttr !== undefined ||
      ("staggered" in written && written.staggered)
    ) {
      const causes = [
        { name: unit, behaviour: alone },
        ...group.shocks.filter(({ strikes }) => strikes?.includes(unit)),
      ];
      return causes.map((cause) => define(cause.name, () => [this.#builtIn(cause.behaviour, component, at, {})]));
    }
    if (!this.#names.has(keyOf(unit))) {
      const members = group.members.map((member) =>
        tag("basic-event", { name: this.#names.of(keyOf(member), member) }),
      );
      const first = written.model === "multiple-greek-letter" ? 2 : 1;
      const factors =
        written.model === "beta-factor"
          ? [tag("factor", { level: members.length }, float(written.beta))]
          : written.factors.map((factor, i) => tag("factor", { level: first + i }, float(factor)));
      const heading = {
        name: this.#names.of(`group ${at} ${group.name}`, group.name),
        model: groupModels[written.model] ?? written.model,
      };
      const total = tag("distribution", {}, this.#expressionOf(component, at));
      this.groups.push(
        tag(
          "define-CCF-group",
          heading,
          label(written.description),
          tag("members", {}, members),
          total,
          tag("factors", {}, factors),
        ),
      );
    }
    return [define(unit, () => [])];
  }

  /** The keys as they stand in the file, with those taken by `like`. */
  #writtenKeys(component: string): Record<string, unknown> {
    const chain: Record<string, unknown>[] = [];
    for (
      let own: unknown = this.#written[component];
      isRecord(own);
      own = typeof own.like === "string" ? this.#written[own.like] : undefined
    )
      chain.unshift(own);
    return Object.assign({}, ...chain);
  }

  #expressionOf(component: string, time: number | undefined): XmlNode[] {
    const { keys, behaviour } = this.#scope.resolved("components", component) as Component;
    const written = Object.fromEntries(Object.entries(this.#writtenKeys(component)).filter(([key]) => key in keys));
    if (behaviour.kind !== "fixed") return [this.#builtIn(behaviour, component, time, written)];
    const { rate, exposure, mttr, repair, test } = keys;
    if (exposure === undefined) return [this.#expressions.write(written.probability, behaviour.chance.down)];
    if (rate === undefined || (mttr ?? repair ?? test) !== undefined) return [float(behaviour.chance.down)];
    return [
      tag(
        "exponential",
        {},
        this.#expressions.write(written.rate, rate),
        this.#expressions.write(written.exposure, exposure),
      ),
    ];
  }

  #builtIn(
    behaviour: Behaviour,
    component: string,
    time: number | undefined,
    written: Record<string, unknown>,
  ): XmlNode {
    if (behaviour.kind === "fixed") return float(behaviour.chance.down);
    if (behaviour.kind === "partial")
      return tag("mul", {}, float(behaviour.share), this.#builtIn(behaviour.of, component, time, written));
    if (time === undefined && behaviour.kind === "timed" && isRepaired({ name: component, behaviour, modes: [] }))
      return float(curvesOf([behaviour], 0)[0].longRun().down);
    const at = time ?? defaultMissionTime;
    if (time === undefined)
      this.#scope.warn(
        ["components", component],
        `An analysis gives no times, but Open-PSA takes ${quote(component)} at the mission time, not in the long run.`,
      );
    const when = at === defaultMissionTime ? tag("system-mission-time") : float(at);
    const call = (name: string, ...inputs: (XmlNode | number)[]): XmlNode =>
      tag(
        name,
        {},
        inputs.map((input) => (typeof input === "number" ? float(input) : input)),
        when,
      );
    const rateOf = (rate: number): XmlNode => this.#expressions.write(written.rate, rate);
    if (behaviour.kind === "tested" && behaviour.test.schedules.length === 1) {
      const { rate, repairRate, test } = behaviour;
      const [{ first, every }] = test.schedules;
      const isSimple = test.duration === 0 && test.causesFailure === 0 && test.detection === 1 && test.badRepair === 0;
      if (isSimple)
        return call("periodic-test", rateOf(rate), ...(repairRate < Infinity ? [repairRate] : []), every, first);
      // SCRAM refuses a test of no length.
      const duration = test.duration || 1e-12 * every;
      const available = tag("bool", { value: String(test.isAvailable || test.duration === 0) });
      if (repairRate < Infinity)
        return call(
          "periodic-test",
          rateOf(rate),
          test.rate,
          repairRate,
          every,
          first,
          test.causesFailure,
          duration,
          available,
          test.detection,
          test.badRepair,
        );
    } else if (behaviour.kind === "timed") {
      const { life, repair } = behaviour;
      const [rate, repairRate] = [constantRate(life), repair && constantRate(repair)];
      if (rate !== undefined && !repair) return call("exponential", rateOf(rate));
      if (rate && repairRate) return call("GLM", 0, rateOf(rate), repairRate);
      if (life.spec.distribution === "weibull" && !repair && (life.spec.location ?? 0) >= 0)
        return call("Weibull", life.spec.scale, life.spec.shape, life.spec.location ?? 0);
    }
    this.#scope.warn(
      ["components", component],
      `Open-PSA has no such life or repair, so ${quote(component)} is written as its probability at ${at}.`,
    );
    return float(chanceAt(behaviour, at).down);
  }
}
