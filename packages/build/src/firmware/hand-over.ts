// The few instructions of a device with updates that TypeScript cannot give.

import { HAND_OVER_MAGIC, HandOver } from "@solder-os/targets-cortex-m/hand-over-layout";
import { hex } from "../targets/fields.js";
import type { CortexMTarget } from "../targets/target.js";

interface Handler {
  readonly vector: number;
  readonly name: string;
  /** In C. */
  readonly source: string;
}

const Vector = { reset: 1, nmi: 2, hardFault: 3 } as const;
const VTOR = 0xe000_ed08;

function wordAt(address: number): string {
  return `*(volatile unsigned *)${hex(address)}`;
}

/** If the bootloader's last run has left an app's address, this starts it, on a chip that nothing has touched since the reset. */
function chooser(handOver: number): Handler {
  const source = `
void solder_choose(void) {
  unsigned app = ${wordAt(handOver + HandOver.app)};
  unsigned check = ${wordAt(handOver + HandOver.check)};
  ${wordAt(handOver + HandOver.app)} = 0;
  ${wordAt(handOver + HandOver.check)} = 0;
  ${wordAt(handOver + HandOver.isReadingFlash)} = 0;
  if ((app ^ check) != ${hex(HAND_OVER_MAGIC)}) solder_reset();
  ${wordAt(VTOR)} = app;
  const unsigned *table = (const unsigned *)app;
  __asm__ volatile("dsb; isb; msr msp, %0; bx %1" ::"r"(table[0]), "r"(table[1]) : "memory");
}
`;
  return { vector: Vector.reset, name: "solder_choose", source };
}

/** A word that a power cut has torn can fail its ECC. While the flash's driver reads, that is no fault: the bytes are just wrong. */
function eccHandler(flags: NonNullable<CortexMTarget["eccFlags"]>, handOver: number): Handler {
  const clearEach = flags.flatMap(({ address, mask }) => [
    `ldr r0, =${hex(address)}; ldr r1, [r0]; ldr r2, =${hex(mask)}; tst r1, r2; beq 1f`,
    "str r1, [r0]; dsb; bx lr; 1:",
  ]);
  const lines = [
    `ldr r0, =${hex(handOver + HandOver.isReadingFlash)}; ldr r0, [r0]; cmp r0, #0; beq 2f`,
    ...clearEach,
    // Through the table, since the stack's bound counts each function whose address the code takes.
    `2: ldr r0, =${hex(VTOR)}; ldr r0, [r0]; ldr r0, [r0, #${4 * Vector.hardFault}]; bx r0; .ltorg`,
  ];
  const source = `
__attribute__((naked)) void solder_nmi(void) {
  __asm__(${lines.map((line) => `"${line}\\n"`).join("\n          ")});
}
`;
  return { vector: Vector.nmi, name: "solder_nmi", source };
}

export function handOverHandlers(
  { eccFlags }: CortexMTarget,
  handOver: number,
  isBootloader: boolean,
): Handler[] {
  return [
    ...(isBootloader ? [chooser(handOver)] : []),
    ...(eccFlags ? [eccHandler(eccFlags, handOver)] : []),
  ];
}
