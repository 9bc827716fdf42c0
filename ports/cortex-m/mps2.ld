/* Arm's MPS2 boards with the AN386 (Cortex-M4F) and AN500 (Cortex-M7) images.
   There is no heap: nothing defines _sbrk, so whatever reaches malloc fails to link. */
MEMORY {
    CODE (rx) : ORIGIN = 0x00000000, LENGTH = 4M
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 4M
}
ENTRY(reset)

SECTIONS {
    .vectors : { KEEP(*(.vectors)) } > CODE
    .library : {
        library_start = .;
        *libsparcap.a:*(.text .text.* .rodata .rodata.*)
        library_end = .;
    } > CODE
    .runtime : {
        runtime_start = .;
        *libgcc.a:*(.text .text.* .rodata .rodata.*)
        *libc.a:*(.text .text.* .rodata .rodata.*)
        *libm.a:*(.text .text.* .rodata .rodata.*)
        runtime_end = .;
    } > CODE
    .text : { *(.text .text.* .rodata .rodata.*) } > CODE
    .ARM.exidx : { *(.ARM.exidx*) } > CODE
    .init_array : { KEEP(*(.preinit_array* .init_array*)) } > CODE
    ASSERT(SIZEOF(.init_array) == 0, "the start-up code runs no constructors of globals")

    /* The stacks come first, so that an overflow of the counted one faults. */
    .stacks (NOLOAD) : {
        counted_stack_bottom = .;
        . += 64K;
        counted_stack_top = .;
        . += 64K;
        stack_top = .;
    } > RAM
    .data : ALIGN(8) {
        data_start = .;
        *(.data .data.*)
        data_end = .;
    } > RAM AT > CODE
    data_image = LOADADDR(.data);
    .bss (NOLOAD) : ALIGN(8) {
        bss_start = .;
        *(.bss .bss.* COMMON)
        . = ALIGN(8);
        bss_end = .;
    } > RAM
    pool_start = bss_end;
    pool_end = ORIGIN(RAM) + LENGTH(RAM);
}
