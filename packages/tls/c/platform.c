// Memory, time and random bytes for Mbed TLS.
#include <stdlib.h>
#include <time.h>

#include "connection.h"
#include "mbedtls/platform_util.h"
#include "psa/crypto.h"

typedef union {
  size_t bytes;
  max_align_t alignment;
} block_header;

static size_t in_use, most_in_use;
static uint32_t now_seconds, now_milliseconds;
mbedtls_ctr_drbg_context *tls_generator;

void *tls_allocate(size_t count, size_t size) {
  size_t bytes;
  if (__builtin_mul_overflow(count, size, &bytes) || __builtin_add_overflow(bytes, sizeof(block_header), &bytes)) return NULL;
  block_header *block = calloc(1, bytes);
  if (block == NULL) return NULL;
  block->bytes = bytes;
  in_use += bytes;
  if (in_use > most_in_use) most_in_use = in_use;
  return block + 1;
}

void tls_free(void *memory) {
  if (memory == NULL) return;
  block_header *block = (block_header *)memory - 1;
  in_use -= block->bytes;
  free(block);
}

uint32_t tls_bytes_in_use(void) { return in_use; }
uint32_t tls_most_bytes_in_use(void) { return most_in_use; }

void tls_set_time(uint32_t seconds, uint32_t milliseconds) {
  now_seconds = seconds;
  now_milliseconds = milliseconds;
}

int64_t tls_seconds_now(int64_t *unused) { return now_seconds; }
mbedtls_ms_time_t mbedtls_ms_time(void) { return (int64_t)now_seconds * 1000 + now_milliseconds; }

struct tm *mbedtls_platform_gmtime_r(const mbedtls_time_t *seconds, struct tm *fields) {
  time_t time = *seconds;
  return gmtime_r(&time, fields);
}

#ifdef MBEDTLS_PSA_CRYPTO_EXTERNAL_RNG
psa_status_t mbedtls_psa_external_get_random(mbedtls_psa_external_random_context_t *unused, uint8_t *buffer, size_t length, size_t *filled) {
  if (tls_generator == NULL || mbedtls_ctr_drbg_random(tls_generator, buffer, length) != 0) return PSA_ERROR_INSUFFICIENT_ENTROPY;
  *filled = length;
  return PSA_SUCCESS;
}
#endif
