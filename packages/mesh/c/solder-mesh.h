// AES-128 in CCM*, in place, on a frame that is a header, a payload and a tag. The nonce has 13 bytes.
#pragma once
#include <stdbool.h>
#include <stdint.h>

bool mesh_seal(const uint8_t *key, const uint8_t *nonce, uint8_t *frame, uint32_t header, uint32_t payload, uint32_t tag);
bool mesh_open(const uint8_t *key, const uint8_t *nonce, uint8_t *frame, uint32_t header, uint32_t payload, uint32_t tag);
