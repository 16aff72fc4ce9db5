import type { CortexMTarget } from "../targets/target.js";
import { handOverHandlers } from "./hand-over.js";
import { smallLibraryFor } from "./small-library.js";

/** Exceptions 2 to 13, from NMI on. Those that a core lacks are never taken. */
const FAULT_COUNT = 12;
/** No core uses this one, so it tells the flash drivers where the image ends. */
const IMAGE_END_VECTOR = 8;
/** PendSV and SysTick. */
const CORE_INTERRUPT_COUNT = 2;
const FIRST_INTERRUPT = 16;
/** These have no VTOR, so their bootloader must forward each exception through the app's table. */
const FIXED_TABLE_CORES = ["cortex-m0", "cortex-m1"];

/** VTOR takes a multiple of the table's size, rounded up to a power of two. */
export function vectorTableAlignment({ interruptCount }: CortexMTarget): number {
  return Math.max(256, 2 ** Math.ceil(Math.log2(4 * (FIRST_INTERRUPT + interruptCount))));
}

export function hasFixedVectorTable({ core }: CortexMTarget): boolean {
  return FIXED_TABLE_CORES.includes(core);
}

/** A bootloader may leave its interrupts enabled, pending or masked, and VTOR at its own table. */
function takeOver(target: CortexMTarget): string {
  const moveTable = hasFixedVectorTable(target) ? "" : "\n  *VTOR = (unsigned)vectors;";
  return `
#define SYST_CSR ((volatile unsigned *)0xe000e010)
#define NVIC_ICER ((volatile unsigned *)0xe000e180)
#define NVIC_ICPR ((volatile unsigned *)0xe000e280)
#define ICSR ((volatile unsigned *)0xe000ed04)
#define VTOR ((volatile unsigned *)0xe000ed08)
#define PENDSTCLR (1u << 25)
#define PENDSVCLR (1u << 27)

void solder_take_over(void) {
  __asm__ volatile("cpsid i" ::: "memory");
  *SYST_CSR = 0;
  *ICSR = PENDSTCLR | PENDSVCLR;
  for (int word = 0; word < ${Math.ceil(target.interruptCount / 32)}; word++) {
    NVIC_ICER[word] = ~0u;
    NVIC_ICPR[word] = ~0u;
  }${moveTable}
  __asm__ volatile("dsb; isb; cpsie i" ::: "memory");
  solder_reset();
}
`;
}

export function entryPoint(isRelocated: boolean): string {
  return isRelocated ? "solder_take_over" : "solder_reset";
}

/** A C file with the table at the start of the app. */
export function vectorTable(target: CortexMTarget, isRelocated: boolean, handOver?: number): string {
  const entries = [
    "solder_stack_top",
    entryPoint(isRelocated),
    ...Array<string>(FAULT_COUNT).fill("solder_fault"),
    ...Array<string>(CORE_INTERRUPT_COUNT + target.interruptCount).fill("solder_interrupt"),
  ];
  entries[IMAGE_END_VECTOR] = "solder_image_end";
  const isBootloader = handOver !== undefined && !isRelocated;
  const handlers = handOver === undefined ? [] : handOverHandlers(target, handOver, isBootloader);
  for (const { vector, name } of handlers) entries[vector] = name;
  return `extern char solder_stack_top[], solder_image_end[];
void solder_take_over(void);
void solder_reset(void);
void solder_fault(void);
void solder_interrupt(void);
${handlers.map(({ source }) => source).join("")}
__attribute__((section(".vectors"), used)) static void *const vectors[] = {
${entries.map((entry) => `  ${entry},`).join("\n")}
};
${isRelocated ? takeOver(target) : ""}${isBootloader ? smallLibraryFor(target) : ""}`;
}
