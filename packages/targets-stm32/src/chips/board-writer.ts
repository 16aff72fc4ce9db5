import { Trait } from "../units.js";
import { lineOf, portOf } from "./board-pins.js";
import type { BoardContext } from "./family.js";
import { type ChipRoute, routesOf } from "./routes.js";
import { Code, columnsOf, hex, literal, member, Source } from "./source.js";
import type { ChipUnit } from "./tables.js";
import { interruptOf, SIGNALS, type Use, unitNamed, unitsFor } from "./uses.js";

const TRAITS: Readonly<Record<string, number>> = {
  TIM_GP32: Trait.wide,
  TIM_ADV: Trait.gated,
  TIM_1CH_CMP: Trait.gated,
  TIM_2CH_CMP: Trait.gated,
  LPUART: Trait.lowPower,
};

/** A board's module, as it is being written. It imports its family's entry as `stm32`, and declares only the units that it names. */
export class BoardWriter {
  readonly source: Source;
  /** Those of the board's class. */
  readonly members: string[] = [];
  /** What the module exports for the model, under the model's name for it. */
  readonly shared: Record<string, Code> = {};
  readonly #context: BoardContext;

  constructor(context: BoardContext, drivers: string) {
    this.#context = context;
    this.source = new Source({ stm32: drivers });
  }

  getter(name: string, type: string, value: unknown): void {
    this.members.push(member(`protected get ${name}(): ${type}`, `return ${literal(value)};`));
  }

  /** For what a constructor needs, since it may not read an abstract getter. */
  method(name: string, type: string, value: unknown): void {
    this.members.push(member(`protected ${name}(): ${type}`, `return ${literal(value)};`));
  }

  /** A getter of what the model needs too. */
  table(name: string, type: string, value: Code): void {
    this.getter(name, type, this.share(name, value));
  }

  share(name: string, value: Code): Code {
    this.shared[name] = value;
    return value;
  }

  override(head: string, result: string): void {
    this.members.push(member(`override ${head}`, `return ${result};`));
  }

  unit(unit: ChipUnit): Code {
    const { name, base, enable, reset, block = "", variant = "" } = unit;
    if (enable === undefined) throw new RangeError(`the tables have no clock for ${name}`);
    const rcc = unitNamed(this.#context.chip, "RCC").base;
    return this.source.constant(name + variant, "stm32.Unit", {
      name,
      base: hex(base),
      interrupt: interruptOf(unit),
      clockRegister: hex(rcc + enable[0]),
      resetRegister: reset?.[1] === enable[1] ? hex(rcc + reset[0]) : 0,
      clockMask: hex(1 << enable[1]),
      traits: TRAITS[block] ?? 0,
    });
  }

  unitNamed(name: string): Code {
    return this.unit(unitNamed(this.#context.chip, name));
  }

  routes(use: Use, type: string): Code {
    const roles = Object.entries(SIGNALS[use]).map(([role, signal]) => {
      const rows = routesOf(this.#context, unitsFor(this.#context, use), signal);
      const columns = columnsOf(this.#named(rows), ["pin", "unit", "alternate"]);
      return [role, this.rows("routesIn", `${use}_${role}`, "stm32.RouteColumns", columns)];
    });
    return this.source.function(`${use}Routes`, type, Object.fromEntries(roles));
  }

  pwmRoutes(): Code {
    const order = unitsFor(this.#context, "pwm");
    const rows = Object.entries(SIGNALS.pwm)
      .flatMap(([channel, signal]) =>
        routesOf(this.#context, order, signal).map((route) => ({ ...route, channel: Number(channel) })),
      )
      .sort(
        (a, b) =>
          portOf(a.pin) - portOf(b.pin) ||
          lineOf(a.pin) - lineOf(b.pin) ||
          order.indexOf(a.unit) - order.indexOf(b.unit),
      );
    const columns = columnsOf(this.#named(rows), ["pin", "unit", "alternate", "channel"]);
    return this.source.function(
      "pwmRoutes",
      "stm32.PwmRoute[]",
      this.rows("pwmRoutesIn", "pwm", "stm32.PwmColumns", columns),
    );
  }

  /** Declares the columns, and returns the call that makes rows of them. */
  rows(reader: string, name: string, type: string, columns: object): Code {
    return new Code(`stm32.${reader}(${this.source.constant(name.toUpperCase(), type, columns).text})`);
  }

  /** With each unit's constant in its place. */
  #named<Row extends ChipRoute>(rows: readonly Row[]): (Omit<Row, "unit"> & { unit: Code })[] {
    return rows.map((row) => ({ ...row, unit: this.unit(row.unit) }));
  }
}
