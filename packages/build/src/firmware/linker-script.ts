import { hex } from "../targets/fields.js";
import type { CortexMTarget, MemoryRegion } from "../targets/target.js";
import { isRelocated, type Layout } from "./layout.js";
import { entryPoint } from "./vector-table.js";

/** With less heap than this, no program gets far, so the image counts as not fitting. */
const LEAST_HEAP = 1024;

function describe({ origin, size }: MemoryRegion): string {
  return `ORIGIN = ${hex(origin)}, LENGTH = ${size}`;
}

function signatureSymbols({ emulatorSignature: signature }: CortexMTarget): string {
  if (signature === undefined) return "";
  return `solder_emulator_address = ${hex(signature.address)};\nsolder_emulator_value = ${hex(signature.value)};\n`;
}

export function bootloaderSection(index: number): string {
  return `.bootloader${index}`;
}

function bootloaderSections({ bootloader, bytesAfterImage }: Layout): string {
  const addresses = bootloader.map(({ address }) => hex(address));
  if (bytesAfterImage !== undefined) addresses.push("solder_image_end");
  const sections = addresses.map((address, index) => {
    const name = bootloaderSection(index);
    return `  ${name} ${address} : AT(${address}) { KEEP(*(${name})) }\n`;
  });
  return sections.join("");
}

/** RAM holds the stack, data, bss, what outlasts a reset, and the heap, in that order. An overflowing stack leaves RAM, and so faults. */
export function linkerScript(layout: Layout, stackMargin = 0): string {
  const { target } = layout;
  const [retained, heap] =
    layout.handOver !== undefined
      ? ["ORIGIN(RAM) + LENGTH(RAM)", "solder_bss_end"]
      : ["solder_bss_end", "solder_bss_end + SIZEOF(.retained)"];
  return `MEMORY {
  FLASH (rx) : ${describe(target.flash)}
  RAM (rw) : ${describe(target.ram)}
}

ENTRY(${entryPoint(isRelocated(layout))})
${signatureSymbols(target)}
SECTIONS {
  .text : {
    KEEP(*(.vectors))
    solder_code_start = .;
    *(.text .text.*)
    solder_code_end = .;
    *(.rodata .rodata.* .gnu.linkonce.r.*)
    . = ALIGN(8);
  } > FLASH

  .stack (NOLOAD) : {
    solder_stack_bottom = .;
    solder_stack_limit = . + ${stackMargin};
    . += ${target.stackSize};
    solder_stack_top = .;
  } > RAM

  .data : ALIGN(8) {
    solder_data_start = .;
    *(.data .data.*)
    . = ALIGN(8);
    solder_data_end = .;
  } > RAM AT > FLASH
  solder_data_load = LOADADDR(.data);
  solder_image_end = solder_data_load + SIZEOF(.data);

  .bss (NOLOAD) : {
    *(.bss .bss.* COMMON)
    . = ALIGN(8);
    solder_bss_end = .;
  } > RAM AT > RAM

  /* In no segment, or an emulator would clear it at each reset. */
  .retained ${retained} (INFO) : { *(.retained) }

  .heap ${heap} (NOLOAD) : {
    solder_heap_start = .;
    . += ${LEAST_HEAP};
  } > RAM
  solder_heap_end = ORIGIN(RAM) + LENGTH(RAM);

${bootloaderSections(layout)}
  /* Nothing unwinds the stack. */
  /DISCARD/ : { *(.ARM.exidx* .ARM.extab* .eh_frame) }
}
`;
}
