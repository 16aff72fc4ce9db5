// A session leaves the C as bytes. Any failure here costs only a full handshake.
#include <string.h>

#include "connection.h"
#include "mbedtls/platform_util.h"

void tls_drop_session(tls_connection *connection) {
  mbedtls_platform_zeroize(connection->session, connection->session_length);
  tls_free(connection->session);
  connection->session = NULL;
  connection->session_length = 0;
}

void tls_keep_session(tls_connection *connection) {
  if (!SOLDER_TLS_RESUMPTION) return;
  mbedtls_ssl_session session;
  mbedtls_ssl_session_init(&session);
  size_t length = 0;
  tls_drop_session(connection);
  if (mbedtls_ssl_get_session(&connection->ssl, &session) == 0) mbedtls_ssl_session_save(&session, NULL, 0, &length);
  if (length > 0) connection->session = tls_allocate(1, length);
  if (connection->session != NULL) {
    connection->session_length = length;
    if (mbedtls_ssl_session_save(&session, connection->session, length, &length) != 0) tls_drop_session(connection);
  }
  mbedtls_ssl_session_free(&session);
}

uint32_t tls_session_length(const tls_connection *connection) { return connection->session_length; }

void tls_take_session(tls_connection *connection, uint8_t *buffer) {
  memcpy(buffer, connection->session, connection->session_length);
  tls_drop_session(connection);
}

void tls_resume(tls_connection *connection, const uint8_t *bytes, uint32_t length) {
  if (!SOLDER_TLS_RESUMPTION) return;
  mbedtls_ssl_session session;
  mbedtls_ssl_session_init(&session);
  if (mbedtls_ssl_session_load(&session, bytes, length) == 0) mbedtls_ssl_set_session(&connection->ssl, &session);
  mbedtls_ssl_session_free(&session);
}
