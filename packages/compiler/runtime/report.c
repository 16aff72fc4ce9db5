#include "report.h"

#include "machine.h"
#include "program.h"

#define FAILURE 1

// A fault within a step of the report leads back to so_report, which goes on with the next step.
enum step { MAKE_SAFE, DESCRIBE_ERROR, WRITE_TEXT, WRITE_ADDRESSES, RECOVER };

bool so_throwing;
so_guard *so_innermost_guard;
static so_value pending;
static uint32_t thrown_at;

// The first fault. Any later one is its consequence.
static struct {
  const char *text;
  uint32_t address;
  const uint32_t *callers_end;
  uint32_t figures[3];
  uint32_t step;
  bool lacks_room;
} fault;

static const char uncaught[] = "Uncaught exception\n";
const char so_overflow_text[] = "Stack overflow\n";

void so_pend_again(so_value exception) { pending = exception; }

__attribute__((noinline)) void so_rethrow(so_value exception) {
  pending = exception;
  if (so_innermost_guard == NULL) so_abandon(pending == so_box(SO_ABSENT) ? so_overflow_text : uncaught, thrown_at);
  so_throwing = true;
  so_return_to(so_innermost_guard);
}

static void note_throw(void *return_address) {
  thrown_at = so_call_site(return_address);
  if (fault.text == NULL) fault.address = fault.lacks_room ? thrown_at : 0;
  fault.lacks_room = false;
}

__attribute__((noinline)) void so_pend(so_value exception) {
  note_throw(__builtin_return_address(0));
  pending = exception;
}

__attribute__((noinline)) void so_throw(so_value exception) {
  note_throw(__builtin_return_address(0));
  so_rethrow(exception);
}

__attribute__((noinline)) void so_throw_ref(so_ref exception) {
  note_throw(__builtin_return_address(0));
  so_rethrow(so_box(exception));
}

void so_rethrow_ref(so_ref exception) { so_rethrow(so_box(exception)); }

void so_throw_unmerged(so_value exception) __attribute__((alias("so_throw"), noreturn, noinline));
void so_throw_ref_unmerged(so_ref exception) __attribute__((alias("so_throw_ref"), noreturn, noinline));

__attribute__((noinline)) void so_throw_overflow(void) {
  thrown_at = so_call_site(__builtin_return_address(0));
  if (so_in_interrupt() || fault.text != NULL) so_abandon(so_overflow_text, thrown_at);
  // If nothing catches this, its callers will have left the stack by the time of the report.
  fault.address = thrown_at;
  fault.callers_end = so_keep_callers(so_stack_pointer());
  so_rethrow(so_box(SO_ABSENT));
}

__attribute__((noinline)) void so_before_throw(void) {
  if (so_in_interrupt() || (fault.text != NULL && fault.step == MAKE_SAFE))
    so_abandon("Uncaught error in an interrupt handler\n", so_call_site(__builtin_return_address(0)));
}

void so_note_lack_of_room(void) {
  if (fault.text != NULL) return;
  fault.callers_end = so_keep_callers(so_stack_pointer());
  fault.lacks_room = true;
}

so_value so_catch(void) {
  so_throwing = false;
  return pending;
}

uint32_t so_throw_address(void) { return thrown_at; }

void so_exit(uint32_t status) {
  solder_flush();
  so_halt(status);
}

// A Cortex-M0 cannot divide, and the library's division is larger than this whole file.
static void write_decimal(uint32_t value) {
  bool has_begun = false;
  for (int place = 9; place >= 0; place--) {
    uint32_t unit = 1;
    for (int count = place; count > 0; count--) unit *= 10;
    uint32_t digit = '0';
    for (; value >= unit; value -= unit) digit++;
    has_begun |= digit != '0';
    if (has_begun || place == 0) solder_write(digit);
  }
}

// Each % is a figure in decimal, and each # one in hexadecimal.
static void write_text(const char *text, const uint32_t *figure) {
  for (; *text; text++) {
    if (*text == '%') {
      write_decimal(*figure++);
    } else if (*text == '#') {
      for (int shift = 28; shift >= 0; shift -= 4) {
        uint32_t digit = *figure >> shift & 15;
        solder_write(digit + (digit < 10 ? '0' : 'a' - 10));
      }
    } else {
      solder_write(*text);
    }
  }
}

static void write_addresses(void) {
  if (fault.address != 0) write_text("    at 0x#\n", &fault.address);
  const uint32_t *caller = so_callers();
  if (caller == fault.callers_end) return;
  write_text("    stack", caller);
  while (caller < fault.callers_end) write_text(" 0x#", caller++);
  solder_write('\n');
}

SO_INLINE bool begins(enum step step) {
  if (fault.step >= step) return false;
  fault.step = step;
  return true;
}

void so_report(const char *text, uint32_t address, const uint32_t *stack) {
  so_throwing = false;
  so_innermost_guard = NULL;
  so_innermost_roots = NULL;
  if (fault.text == NULL) {
    fault.text = text;
    if (address == 0 || address != fault.address) fault.callers_end = so_keep_callers(stack);
    fault.address = address;
  }
  if (fault.step == MAKE_SAFE) {
    // Only this step is tried again: each of the app's handlers is taken off its list before it runs.
    solder_handle_fault(false);
    fault.step = DESCRIBE_ERROR;
    if (fault.text == uncaught) {
      solder_report(pending);
      fault.step = WRITE_TEXT;
    }
  }
  if (begins(WRITE_TEXT)) write_text(fault.text, fault.figures);
  if (begins(WRITE_ADDRESSES)) {
    write_addresses();
    solder_flush();
  }
  if (begins(RECOVER)) solder_handle_fault(true);
  so_halt(FAILURE);
}

void so_fail(so_value error, uint32_t address) {
  if (fault.text == NULL) pending = error;
  so_abandon(uncaught, address);
}

void so_report_out_of_memory(size_t asked, size_t live, size_t free) {
  fault.figures[0] = asked;
  fault.figures[1] = live;
  fault.figures[2] = free;
  so_abandon("Out of memory: % bytes asked, % live, % free\n", 0);
}
