/* Arm's MPS2 board with a Cortex-M4F (AN386), cut down so that a model which does not fit does not link. */
MEMORY {
  FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 256000
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = 64000
}

ENTRY(reset)

SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > FLASH
  .ARM.exidx : { *(.ARM.exidx*) } > FLASH
  .data : ALIGN(8) { data_start = .; *(.data*) . = ALIGN(8); data_end = .; } > RAM AT > FLASH
  data_in_flash = LOADADDR(.data);
  flash_end = data_in_flash + SIZEOF(.data);
  .bss : { *(.bss*) *(COMMON) . = ALIGN(8); bss_end = .; } > RAM
  stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
