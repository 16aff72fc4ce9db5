import type { BoardContext, RenodePlatform } from "../../chips/family.js";
import type { BoardPlan } from "../../chips/plan.js";
import { describeCore, entry, renodeFile } from "../../chips/renode.js";

/** What renode/stm32f4.repl has. Its models ignore the RCC, so each must be told its clock. */
const UARTS = ["usart1", "usart2", "usart3", "uart4", "uart5", "usart6"];
const TIMERS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 12].map((number) => `timer${number}`);

/** Undefined if the console is on a UART that the platform lacks. */
export function describeForRenode(context: BoardContext, plan: BoardPlan): RenodePlatform | undefined {
  const console = plan.console.tx.unit.name.toLowerCase();
  if (!UARTS.includes(console)) return undefined;
  const { coreHz, apbHz } = plan.clocks;
  const { generator, rmiiPins } = plan;
  const entries = [
    ...describeCore(context, plan),
    ...UARTS.map((name) => entry(`${name}:`, `frequency: ${apbHz}`)),
    ...TIMERS.map((name) => entry(`${name}:`, `frequency: ${Math.min(coreHz, apbHz * 2)}`)),
    generator && entry(`rng: Miscellaneous.STM32F4_RNG @ sysbus ${generator.base}`, "-> nvic@80"),
    rmiiPins && entry("ethernet: Network.SynopsysEthernetMAC @ sysbus 0x40028000", "-> nvic@61"),
  ];
  const files = [...(rmiiPins ? ["nucleo-f429zi.repl"] : []), "stm32f4.py"].map(renodeFile);
  return { platform: entries.filter(Boolean).join("\n"), files, console };
}
