import { join } from "node:path";
import { SHARER_STEP } from "../drivers/sharing-nvic.js";
import { packageFolder } from "../package-folder.js";
import { lineOf } from "./board-pins.js";
import { MHZ } from "./clock-search.js";
import type { BoardContext, RenodePlatform } from "./family.js";
import type { BoardPlan } from "./plan.js";
import { type ChipUnit, flashSizeOf, ramSizeOf } from "./tables.js";
import { interruptOf } from "./uses.js";

const CYCLES_PER_INSTRUCTION = 1.5;

/** Which of Renode's models stand for a family's units. */
export interface RenodeModels {
  readonly uart: string;
  readonly i2c: string;
  readonly wideTimers: readonly string[];
  /** The number by which a GPIO port's model knows a timer's signal. */
  functionOf(timer: ChipUnit, alternate: number): number;
}

export function renodeFile(name: string): string {
  return join(packageFolder, "renode", name);
}

export function entry(head: string, ...lines: readonly string[]): string {
  return [head, ...lines.map((line) => `    ${line}`), ""].join("\n");
}

/** The family's `.repl`, with the chip's speed and memories. */
export function describeCore({ chip, family }: BoardContext, { clocks }: BoardPlan): string[] {
  return [
    `using ${JSON.stringify(renodeFile(`stm32${family.name}.repl`).replaceAll("\\", "/"))}\n`,
    entry(
      "cpu:",
      `PerformanceInMips: ${Math.max(1, Math.round(clocks.coreHz / MHZ / CYCLES_PER_INSTRUCTION))}`,
    ),
    entry("nvic:", `systickFrequency: ${clocks.coreHz}`),
    entry("flash:", `size: ${flashSizeOf(chip)}`),
    entry("sram:", `size: ${ramSizeOf(chip)}`),
  ];
}

/** Leads each channel to its pins. */
function channelsOf({ chip, pins }: BoardContext, timer: ChipUnit, models: RenodeModels): string[] {
  const signals = chip.units.filter(({ name }) => name === timer.name).flatMap((unit) => unit.signals);
  return [0, 1, 2, 3].flatMap((channel) => {
    const ends = signals
      .filter(([pin, signal]) => signal === `CH${channel + 1}` && pins.has(pin))
      .map(
        ([pin, , alternate = 0]) => `gpioPort${pin[1]}#${lineOf(pin)}@${models.functionOf(timer, alternate)}`,
      );
    return ends.length > 0 ? [`${channel} -> ${[...new Set(ends)].join(" | ")}`] : [];
  });
}

/** The models ignore the RCC, so each is told its clock. */
function describeUnit(
  context: BoardContext,
  { clocks }: BoardPlan,
  models: RenodeModels,
  unit: ChipUnit,
): string {
  const { name } = unit;
  const head = (model: string): string =>
    `${name.toLowerCase().replace("tim", "timer")}: ${model} @ sysbus <${unit.base}, +0x400>`;
  const wired = (output: string): string => `${output} -> nvic@${interruptOf(unit) % SHARER_STEP}`;
  if (/^US?ART\d$/.test(name)) return entry(head(models.uart), `frequency: ${clocks.apbHz}`, wired("IRQ"));
  if (/^SPI\d$/.test(name)) return entry(head("SPI.STM32SPI"), wired("IRQ"));
  if (/^I2C\d$/.test(name)) return entry(head(models.i2c));
  if (/^CAN1?$/.test(name))
    return entry(`can1: CAN.STMCAN @ sysbus <${unit.base}, +0x400>`, "[0-3] -> nvic@[19-22]");
  if (name === "RNG") return entry(head("Miscellaneous.STM32F4_RNG"));
  if (!/^TIM\d+$/.test(name)) return "";
  return entry(
    head("Timers.STM32_Timer"),
    `frequency: ${Math.min(clocks.coreHz, clocks.apbHz * 2)}`,
    `initialLimit: ${models.wideTimers.includes(name) ? "0xFFFFFFFF" : "0xFFFF"}`,
    wired("IRQ"),
    ...channelsOf(context, unit, models),
  );
}

/** A platform with the chip's own units. Undefined if the console is on an LPUART. */
export function describeFromTables(
  context: BoardContext,
  plan: BoardPlan,
  models: RenodeModels,
): RenodePlatform | undefined {
  const console = plan.console.tx.unit.name.toLowerCase();
  if (console.startsWith("lp")) return undefined;
  const units = context.chip.units.filter(({ variant }) => !variant);
  const entries = [
    ...describeCore(context, plan),
    ...units.map((unit) => describeUnit(context, plan, models, unit)),
  ];
  const files = [renodeFile(`stm32${context.family.name}.py`)];
  return { platform: entries.filter(Boolean).join("\n"), files, console };
}
