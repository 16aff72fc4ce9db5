#include "solder-verifier.h"

#include "mbedtls/asn1.h"
#include "psa/crypto.h"

// Only this file uses Mbed TLS's small P-256. Were it in the configuration, TLS would take it in place of the fast one.
#define MBEDTLS_PSA_P256M_DRIVER_ENABLED
// Only signing needs random bytes.
#define psa_generate_random(bytes, length) PSA_ERROR_NOT_SUPPORTED
#include "../mbedtls/3rdparty/p256-m/p256-m/p256-m.c"

#define NUMBER_BYTES 32

// Takes a positive INTEGER of DER, as a big-endian number.
static bool take_number(unsigned char **at, const unsigned char *end, uint8_t *number) {
  size_t length;
  if (mbedtls_asn1_get_tag(at, end, &length, MBEDTLS_ASN1_INTEGER) != 0 || length == 0 || **at >= 0x80) return false;
  size_t padding = **at == 0;
  size_t digits = length - padding;
  if (digits > NUMBER_BYTES) return false;
  memset(number, 0, NUMBER_BYTES);
  memcpy(number + NUMBER_BYTES - digits, *at + padding, digits);
  *at += length;
  return true;
}

bool verifier_is_signed(const uint8_t *point, const uint8_t *digest, const uint8_t *signature, uint32_t length) {
  unsigned char *at = (unsigned char *)signature;
  const unsigned char *end = signature + length;
  size_t inner;
  uint8_t numbers[2 * NUMBER_BYTES];
  if (mbedtls_asn1_get_tag(&at, end, &inner, MBEDTLS_ASN1_CONSTRUCTED | MBEDTLS_ASN1_SEQUENCE) != 0 || at + inner != end) return false;
  if (!take_number(&at, end, numbers) || !take_number(&at, end, numbers + NUMBER_BYTES) || at != end) return false;
  return p256_ecdsa_verify(numbers, point, digest, NUMBER_BYTES) == P256_SUCCESS;
}
