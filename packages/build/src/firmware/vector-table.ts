import type { CortexMTarget } from "../targets/target.js";

/** Exceptions 2 to 13, from NMI on. Those that a core lacks are never taken. */
const FAULT_COUNT = 12;
/** No core uses this one, so it tells the flash drivers where the image ends. */
const IMAGE_END_VECTOR = 8;
/** PendSV and SysTick. */
const CORE_INTERRUPT_COUNT = 2;

/** A C file with the table that the core reads at the start of flash. */
export function vectorTable(target: CortexMTarget): string {
  const entries = [
    "solder_stack_top",
    "solder_reset",
    ...Array<string>(FAULT_COUNT).fill("solder_fault"),
    ...Array<string>(CORE_INTERRUPT_COUNT + target.interruptCount).fill("solder_interrupt"),
  ];
  entries[IMAGE_END_VECTOR] = "solder_image_end";
  return `extern char solder_stack_top[], solder_image_end[];
void solder_reset(void);
void solder_fault(void);
void solder_interrupt(void);

__attribute__((section(".vectors"), used)) static void *const vectors[] = {
${entries.map((entry) => `  ${entry},`).join("\n")}
};
`;
}
