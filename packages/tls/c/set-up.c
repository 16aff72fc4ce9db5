// Making a connection, giving it its credentials, and freeing it.
#include <limits.h>
#include <string.h>

#include "connection.h"
#include "mbedtls/platform_util.h"
#include "psa/crypto.h"

#define DER_SEQUENCE 0x30
// About as many multiplications in the field as one part of a handshake does, where Mbed TLS can divide the work.
#define OPERATIONS_PER_STEP 250

// Those that are not linked are passed over.
static const int certificate_suites[] = {
    MBEDTLS_TLS1_3_AES_128_GCM_SHA256,
    MBEDTLS_TLS1_3_AES_256_GCM_SHA384,
    MBEDTLS_TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256,
    MBEDTLS_TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256,
    MBEDTLS_TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384,
    MBEDTLS_TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384,
    0,
};

// The generator asks once, while it is seeded. It has no source after that.
static int give_seed(void *source, unsigned char *buffer, size_t length) {
  const uint8_t **seed = source;
  if (*seed == NULL || length != TLS_SEED_BYTES) return MBEDTLS_ERR_CTR_DRBG_ENTROPY_SOURCE_FAILED;
  memcpy(buffer, *seed, length);
  *seed = NULL;
  return 0;
}

static int seed_generator(mbedtls_ctr_drbg_context *generator, const uint8_t *seed) {
  static const uint8_t *source;
  source = seed;
  mbedtls_ctr_drbg_set_entropy_len(generator, TLS_SEED_BYTES);
  mbedtls_ctr_drbg_set_reseed_interval(generator, INT_MAX);
  int status = mbedtls_ctr_drbg_set_nonce_len(generator, 0);
  return status != 0 ? status : mbedtls_ctr_drbg_seed(generator, give_seed, &source, NULL, 0);
}

static int configure(tls_connection *connection, uint32_t version, bool verifies) {
  mbedtls_ssl_config *config = &connection->config;
  int status = mbedtls_ssl_config_defaults(config, MBEDTLS_SSL_IS_CLIENT, MBEDTLS_SSL_TRANSPORT_STREAM, MBEDTLS_SSL_PRESET_DEFAULT);
  if (status != 0) return status;
  mbedtls_ssl_conf_rng(config, mbedtls_ctr_drbg_random, &connection->generator);
  mbedtls_ssl_conf_authmode(config, verifies ? MBEDTLS_SSL_VERIFY_REQUIRED : MBEDTLS_SSL_VERIFY_NONE);
  mbedtls_ssl_conf_ciphersuites(config, certificate_suites);
  if (version != 0) {
    mbedtls_ssl_conf_min_tls_version(config, version);
    mbedtls_ssl_conf_max_tls_version(config, version);
  }
#ifdef MBEDTLS_ECP_RESTARTABLE
  mbedtls_ecp_set_max_ops(OPERATIONS_PER_STEP);
#endif
#if SOLDER_TLS_VERSION_13 && SOLDER_TLS_RESUMPTION
  mbedtls_ssl_conf_tls13_enable_signal_new_session_tickets(config, MBEDTLS_SSL_TLS1_3_SIGNAL_NEW_SESSION_TICKETS_ENABLED);
#endif
#if SOLDER_TLS_VERSION_13
  mbedtls_ssl_conf_tls13_key_exchange_modes(config, MBEDTLS_SSL_TLS1_3_KEY_EXCHANGE_MODE_EPHEMERAL_ALL);
  if (psa_crypto_init() != PSA_SUCCESS) return MBEDTLS_ERR_SSL_ALLOC_FAILED;
#endif
  return 0;
}

tls_connection *tls_open(const uint8_t *seed, uint32_t version, bool verifies) {
  tls_connection *connection = tls_allocate(1, sizeof *connection);
  if (connection == NULL) return NULL;
  mbedtls_ssl_init(&connection->ssl);
  mbedtls_ssl_config_init(&connection->config);
  mbedtls_ctr_drbg_init(&connection->generator);
  mbedtls_x509_crt_init(&connection->roots);
  mbedtls_x509_crt_init(&connection->certificates);
  mbedtls_pk_init(&connection->key);
  if (seed_generator(&connection->generator, seed) == 0 && configure(connection, version, verifies) == 0) return connection;
  tls_close(connection);
  return NULL;
}

// Only the handshake uses them, since there is no renegotiation.
void tls_drop_credentials(tls_connection *connection) {
  mbedtls_x509_crt_free(&connection->roots);
  mbedtls_x509_crt_free(&connection->certificates);
  mbedtls_pk_free(&connection->key);
}

void tls_close(tls_connection *connection) {
  mbedtls_ssl_free(&connection->ssl);
  mbedtls_ssl_config_free(&connection->config);
  mbedtls_ctr_drbg_free(&connection->generator);
  tls_drop_credentials(connection);
  tls_drop_session(connection);
  for (char **name = connection->protocols; *name != NULL; name++) tls_free(*name);
  tls_generator = NULL;
  tls_free(connection);
}

typedef int parser(tls_connection *connection, const uint8_t *bytes, size_t length);

// Mbed TLS takes only what ends in a zero for PEM.
static int parse_either(parser *parse, tls_connection *connection, const uint8_t *bytes, uint32_t length) {
  if (length > 0 && bytes[0] == DER_SEQUENCE) return parse(connection, bytes, length);
  uint8_t *text = tls_allocate(1, length + 1);
  if (text == NULL) return MBEDTLS_ERR_SSL_ALLOC_FAILED;
  memcpy(text, bytes, length);
  int status = parse(connection, text, length + 1);
  mbedtls_platform_zeroize(text, length);
  tls_free(text);
  return status;
}

// A bundle may hold roots whose algorithms are not linked. The rest still count.
static int parse_roots(tls_connection *connection, const uint8_t *bytes, size_t length) {
  int status = mbedtls_x509_crt_parse(&connection->roots, bytes, length);
  return status < 0 ? status : 0;
}

static int parse_certificates(tls_connection *connection, const uint8_t *bytes, size_t length) {
  int status = mbedtls_x509_crt_parse(&connection->certificates, bytes, length);
  return status > 0 ? MBEDTLS_ERR_X509_INVALID_FORMAT : status;
}

static int parse_key(tls_connection *connection, const uint8_t *bytes, size_t length) {
  return mbedtls_pk_parse_key(&connection->key, bytes, length, NULL, 0, mbedtls_ctr_drbg_random, &connection->generator);
}

int32_t tls_add_roots(tls_connection *connection, const uint8_t *bytes, uint32_t length) {
  int status = parse_either(parse_roots, connection, bytes, length);
  if (status == 0) mbedtls_ssl_conf_ca_chain(&connection->config, &connection->roots, NULL);
  return status;
}

int32_t tls_add_certificates(tls_connection *connection, const uint8_t *bytes, uint32_t length) {
  return parse_either(parse_certificates, connection, bytes, length);
}

int32_t tls_set_key(tls_connection *connection, const uint8_t *bytes, uint32_t length) {
  int status = parse_either(parse_key, connection, bytes, length);
  return status != 0 ? status : mbedtls_ssl_conf_own_cert(&connection->config, &connection->certificates, &connection->key);
}

int32_t tls_set_shared_key(tls_connection *connection, const uint8_t *key, uint32_t length, const char *identity) {
#if SOLDER_TLS_PRE_SHARED_KEYS
  static const int suites[] = {MBEDTLS_TLS1_3_AES_128_GCM_SHA256, MBEDTLS_TLS_PSK_WITH_AES_128_GCM_SHA256, 0};
  mbedtls_ssl_conf_ciphersuites(&connection->config, suites);
  return mbedtls_ssl_conf_psk(&connection->config, key, length, (const uint8_t *)identity, strlen(identity));
#else
  return MBEDTLS_ERR_SSL_FEATURE_UNAVAILABLE;
#endif
}

int32_t tls_add_protocol(tls_connection *connection, const char *name) {
  char **last = connection->protocols;
  while (*last != NULL) last++;
  if (last == connection->protocols + MOST_PROTOCOLS) return MBEDTLS_ERR_SSL_BAD_INPUT_DATA;
  *last = tls_allocate(1, strlen(name) + 1);
  if (*last == NULL) return MBEDTLS_ERR_SSL_ALLOC_FAILED;
  strcpy(*last, name);
  return mbedtls_ssl_conf_alpn_protocols(&connection->config, (const char **)connection->protocols);
}

int32_t tls_start(tls_connection *connection, const char *server_name) {
  int status = mbedtls_ssl_setup(&connection->ssl, &connection->config);
  if (status != 0) return status;
  mbedtls_ssl_set_bio(&connection->ssl, connection, tls_send, tls_receive, NULL);
  return mbedtls_ssl_set_hostname(&connection->ssl, server_name);
}
