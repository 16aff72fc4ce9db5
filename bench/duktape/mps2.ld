ENTRY(reset)
stack_top = 4M;
SECTIONS {
  .text 0 : { KEEP(*(.vectors)) *(.text*) *(.rodata*) }
  .data : { *(.data*) }
  .bss : { *(.bss*) *(COMMON) . = ALIGN(8); end = .; }
}
