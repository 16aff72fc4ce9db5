/* Runs script.js in Duktape on QEMU's mps2-an386, which loads the whole image into zeroed RAM. */
#include "duktape.h"
#define UART_DATA (*(volatile uint32_t *)0x40004000)
#define UART_CTRL (*(volatile uint32_t *)0x40004008)
extern char script[], stack_top[];
__asm__(".pushsection .rodata; script: .incbin \"script.js\"; .byte 0; .popsection");

static duk_ret_t print(duk_context *context) {
  for (const char *text = duk_safe_to_string(context, -1); *text; text++) UART_DATA = *text;
  UART_DATA = '\n';
  return 0;
}

void reset(void) {
  UART_CTRL = 1;
  duk_context *context = duk_create_heap_default();
  duk_push_c_function(context, print, 1);
  duk_put_global_string(context, "print");
  /* Inside a function, its variables lie in registers, which is Duktape's fast way. */
  duk_push_sprintf(context, "(function () {%s\nrunJobs(); })()", script);
  if (duk_peval(context) != 0) {
    print(context);
    duk_eval_string(context, "print('done')");
  }
  for (;;) __asm__("wfi");
}

__attribute__((section(".vectors"), used)) static void *const vectors[] = {stack_top, reset};
