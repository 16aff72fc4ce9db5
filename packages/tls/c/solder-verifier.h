// What checks the signature of an image: SHA-256, and ECDSA P-256. Neither uses malloc.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "mbedtls/sha256.h"

#define VERIFIER_HASH_BYTES ((uint32_t)sizeof(mbedtls_sha256_context))

// `point` is X and then Y, in 64 bytes. The signature is in DER.
bool verifier_is_signed(const uint8_t *point, const uint8_t *digest, const uint8_t *signature, uint32_t length);
