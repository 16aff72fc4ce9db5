import { join } from "node:path";
import { MHZ } from "../../chips/clock-search.js";
import type { BoardContext, RenodePlatform } from "../../chips/family.js";
import type { BoardPlan } from "../../chips/plan.js";
import { flashSizeOf, ramSizeOf } from "../../chips/tables.js";
import { packageFolder } from "../../package-folder.js";

/** What renode/stm32f4.repl has. Its models ignore the RCC, so each must be told its clock. */
const UARTS = ["usart1", "usart2", "usart3", "uart4", "uart5", "usart6"];
const TIMERS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 12].map((number) => `timer${number}`);
const CYCLES_PER_INSTRUCTION = 1.5;

const fileOf = (name: string): string => join(packageFolder, "renode", name);
const entry = (name: string, key: string, value: number): string => `${name}:\n    ${key}: ${value}\n`;

/** Undefined if the console is on a UART that the platform lacks. */
export function describeForRenode({ chip }: BoardContext, plan: BoardPlan): RenodePlatform | undefined {
  const console = plan.console.tx.unit.name.toLowerCase();
  if (!UARTS.includes(console)) return undefined;
  const { coreHz, apbHz } = plan.clocks;
  const { generator, rmiiPins } = plan;
  const entries = [
    `using ${JSON.stringify(fileOf("stm32f4.repl").replaceAll("\\", "/"))}\n`,
    entry("cpu", "PerformanceInMips", Math.round(coreHz / MHZ / CYCLES_PER_INSTRUCTION)),
    entry("nvic", "systickFrequency", coreHz),
    entry("flash", "size", flashSizeOf(chip)),
    entry("sram", "size", ramSizeOf(chip)),
    ...UARTS.map((name) => entry(name, "frequency", apbHz)),
    ...TIMERS.map((name) => entry(name, "frequency", Math.min(coreHz, apbHz * 2))),
    generator && `rng: Miscellaneous.STM32F4_RNG @ sysbus ${generator.base}\n    -> nvic@80\n`,
    rmiiPins && "ethernet: Network.SynopsysEthernetMAC @ sysbus 0x40028000\n    -> nvic@61\n",
  ];
  const files = [...(rmiiPins ? ["nucleo-f429zi.repl"] : []), "stm32f4.py"].map(fileOf);
  return { platform: entries.filter(Boolean).join("\n"), files, console };
}
