#define MBEDTLS_CONFIG_FILE "solder-mesh-config.h"

// First, since it chooses what the C library declares.
#include <platform_util.c>

#include <aes.c>
#include <block_cipher.c>
#include <ccm.c>
#include <constant_time.c>

#include "solder-mesh.h"

enum { KEY_BITS = 128, NONCE_BYTES = 13 };

bool mesh_seal(const uint8_t *key, const uint8_t *nonce, uint8_t *frame, uint32_t header, uint32_t payload, uint32_t tag) {
  mbedtls_ccm_context ccm;
  uint8_t *text = frame + header;
  mbedtls_ccm_init(&ccm);
  bool is_done =
      mbedtls_ccm_setkey(&ccm, MBEDTLS_CIPHER_ID_AES, key, KEY_BITS) == 0 &&
      mbedtls_ccm_star_encrypt_and_tag(&ccm, payload, nonce, NONCE_BYTES, frame, header, text, text, text + payload, tag) == 0;
  mbedtls_ccm_free(&ccm);
  return is_done;
}

bool mesh_open(const uint8_t *key, const uint8_t *nonce, uint8_t *frame, uint32_t header, uint32_t payload, uint32_t tag) {
  mbedtls_ccm_context ccm;
  uint8_t *text = frame + header;
  mbedtls_ccm_init(&ccm);
  bool is_genuine =
      mbedtls_ccm_setkey(&ccm, MBEDTLS_CIPHER_ID_AES, key, KEY_BITS) == 0 &&
      mbedtls_ccm_star_auth_decrypt(&ccm, payload, nonce, NONCE_BYTES, frame, header, text, text, text + payload, tag) == 0;
  mbedtls_ccm_free(&ccm);
  return is_genuine;
}
