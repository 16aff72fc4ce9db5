#include <stdint.h>

// Sends records to nowhere on the connection that was last used, from C alone.
int32_t send_from_c(const uint8_t *bytes, uint32_t length, uint32_t count);
