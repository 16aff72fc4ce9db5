// What is built of Mbed TLS: AES in one direction, and CCM. It needs no malloc.
#define MBEDTLS_AES_C
#define MBEDTLS_AES_ROM_TABLES
#define MBEDTLS_AES_FEWER_TABLES
#define MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH
#define MBEDTLS_BLOCK_CIPHER_NO_DECRYPT
#define MBEDTLS_CCM_C

// An app may also link @solder-os/tls, whose build has other options. So this build's symbols have names of their own.
#define mbedtls_aes_crypt_ecb mesh_aes_crypt_ecb
#define mbedtls_aes_free mesh_aes_free
#define mbedtls_aes_init mesh_aes_init
#define mbedtls_aes_setkey_enc mesh_aes_setkey_enc
#define mbedtls_internal_aes_encrypt mesh_internal_aes_encrypt
#define mbedtls_block_cipher_encrypt mesh_block_cipher_encrypt
#define mbedtls_block_cipher_free mesh_block_cipher_free
#define mbedtls_block_cipher_setkey mesh_block_cipher_setkey
#define mbedtls_block_cipher_setup mesh_block_cipher_setup
#define mbedtls_ccm_auth_decrypt mesh_ccm_auth_decrypt
#define mbedtls_ccm_encrypt_and_tag mesh_ccm_encrypt_and_tag
#define mbedtls_ccm_finish mesh_ccm_finish
#define mbedtls_ccm_free mesh_ccm_free
#define mbedtls_ccm_init mesh_ccm_init
#define mbedtls_ccm_set_lengths mesh_ccm_set_lengths
#define mbedtls_ccm_setkey mesh_ccm_setkey
#define mbedtls_ccm_star_auth_decrypt mesh_ccm_star_auth_decrypt
#define mbedtls_ccm_star_encrypt_and_tag mesh_ccm_star_encrypt_and_tag
#define mbedtls_ccm_starts mesh_ccm_starts
#define mbedtls_ccm_update mesh_ccm_update
#define mbedtls_ccm_update_ad mesh_ccm_update_ad
#define mbedtls_ct_memcmp mesh_ct_memcmp
#define mbedtls_ct_memcpy_if mesh_ct_memcpy_if
#define mbedtls_ct_memcpy_offset mesh_ct_memcpy_offset
#define mbedtls_ct_zero mesh_ct_zero
#define mbedtls_platform_zeroize mesh_platform_zeroize
#define mbedtls_zeroize_and_free mesh_zeroize_and_free
