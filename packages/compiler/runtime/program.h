// What generated code defines for the runtime.
#pragma once

#include "value.h"

// The globals and the static objects that can change.
extern const so_region solder_statics;

// Runs the program, and ends by calling so_exit.
void solder_main(void);
// Reports an uncaught exception, and ends by calling so_exit.
void solder_report(so_value error);
// Interrupts are numbered as in CMSIS.
void solder_dispatch(int32_t number);
void solder_write(int32_t byte);
void solder_flush(void);
