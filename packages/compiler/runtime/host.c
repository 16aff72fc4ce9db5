// Start-up and exit in a process, for testing generated code under the sanitizers.
//   SOLDER_HEAP_BYTES   the size of the heap
//   SOLDER_GC_STRESS=1  collect, and move all that can be moved, at every allocation
#include <stdio.h>
#include <stdlib.h>

#include "heap.h"
#include "machine.h"
#include "program.h"
#include "report.h"

#define DEFAULT_HEAP_BYTES (16 << 20)
#define MAX_STACK_BYTES (4 << 20)
#define REPORT_STACK_BYTES (64 << 10)

uintptr_t so_host_stack_limit;
bool so_host_stress;
so_roots *so_innermost_roots;

void so_host_write(uint32_t byte) { putchar(byte); }
void so_halt(uint32_t status) { exit(status); }

void so_abandon(const char *text, uint32_t address) {
  so_host_stack_limit = (uintptr_t)so_stack_pointer() - REPORT_STACK_BYTES;
  so_report(text, address, NULL);
}

void so_return_to(so_guard *guard) {
  so_innermost_roots = guard->roots;
  _longjmp(guard->registers, 1);
}

void so_stack_overflow(void) { so_abandon(so_overflow_text, 0); }

void so_unreachable(void) {
  fflush(stdout);
  fputs("reached code that the analysis had ruled out\n", stderr);
  abort();
}

int main(void) {
  const char *heap_bytes = getenv("SOLDER_HEAP_BYTES");
  const char *given_stack_bytes = getenv("SOLDER_STACK_BYTES");
  const char *stress = getenv("SOLDER_GC_STRESS");
  size_t size = (heap_bytes ? strtoul(heap_bytes, NULL, 10) : DEFAULT_HEAP_BYTES) / SO_GRANULE * SO_GRANULE;
  char *memory = size > 0 ? malloc(size) : NULL;
  if (memory == NULL) {
    fputs("SOLDER_HEAP_BYTES is not a size that can be allocated\n", stderr);
    return EXIT_FAILURE;
  }
  so_host_stress = stress && *stress == '1';
  // As on a chip, a recursion that allocates a little at each level runs out of stack first.
  size_t stack_bytes = 2 * size < MAX_STACK_BYTES ? 2 * size : MAX_STACK_BYTES;
  if (given_stack_bytes) stack_bytes = strtoul(given_stack_bytes, NULL, 10);
  so_host_stack_limit = (uintptr_t)so_stack_pointer() - stack_bytes;
  so_start_heap(memory, memory + size);
  solder_main();
}
