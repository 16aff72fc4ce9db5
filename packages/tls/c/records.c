// The handshake, and the records that follow it.
#include <string.h>

// It comes first, and gives what has no public call: flushing, a peek, and the number of an alert.
#include "ssl_misc.h"

#include "connection.h"

static int moved(tls_connection *connection, int32_t count, int if_blocked) {
  if (count != TLS_BLOCKED) return count;
  connection->is_blocked = true;
  return if_blocked;
}

int tls_send(void *context, const unsigned char *bytes, size_t length) {
  tls_connection *connection = context;
  return moved(connection, connection->send((uint8_t *)bytes, length), MBEDTLS_ERR_SSL_WANT_WRITE);
}

int tls_receive(void *context, unsigned char *buffer, size_t length) {
  tls_connection *connection = context;
  return moved(connection, connection->receive(buffer, length), MBEDTLS_ERR_SSL_WANT_READ);
}

static mbedtls_ssl_context *enter(tls_connection *connection, tls_transport *send, tls_transport *receive) {
  connection->send = send;
  connection->receive = receive;
  connection->is_blocked = false;
  tls_generator = &connection->generator;
  return &connection->ssl;
}

// Mbed TLS also asks to be called again after a record that holds nothing for the caller. Then this gives 0.
static int32_t outcome(tls_connection *connection, int status) {
  switch (status) {
    case MBEDTLS_ERR_SSL_WANT_READ:
    case MBEDTLS_ERR_SSL_WANT_WRITE:
      return connection->is_blocked ? TLS_BLOCKED : 0;
    case MBEDTLS_ERR_SSL_RECEIVED_NEW_SESSION_TICKET:
      tls_keep_session(connection);
      return 0;
    case MBEDTLS_ERR_SSL_CRYPTO_IN_PROGRESS:
      return 0;
    default:
      return status;
  }
}

int32_t tls_step(tls_connection *connection, tls_transport *send, tls_transport *receive) {
  mbedtls_ssl_context *ssl = enter(connection, send, receive);
  if (!mbedtls_ssl_is_handshake_over(ssl)) return outcome(connection, mbedtls_ssl_handshake_step(ssl));
  int status = mbedtls_ssl_flush_output(ssl);
  if (status != 0) return outcome(connection, status);
  tls_drop_credentials(connection);
  if (mbedtls_ssl_get_version_number(ssl) == MBEDTLS_SSL_VERSION_TLS1_2) tls_keep_session(connection);
  return 1;
}

int32_t tls_read(tls_connection *connection, uint8_t *buffer, uint32_t length, bool peeks, tls_transport *send, tls_transport *receive) {
  mbedtls_ssl_context *ssl = enter(connection, send, receive);
  while (mbedtls_ssl_get_bytes_avail(ssl) == 0) {
    int32_t status = outcome(connection, mbedtls_ssl_read(ssl, buffer, 0));
    if (status < 0) return status == MBEDTLS_ERR_SSL_PEER_CLOSE_NOTIFY ? 0 : status;
  }
  size_t available = mbedtls_ssl_get_bytes_avail(ssl);
  if (length > available) length = available;
  if (!peeks) return outcome(connection, mbedtls_ssl_read(ssl, buffer, length));
  memcpy(buffer, ssl->in_offt, length);
  return length;
}

int32_t tls_flush(tls_connection *connection, tls_transport *send) {
  return outcome(connection, mbedtls_ssl_flush_output(enter(connection, send, NULL)));
}

int32_t tls_write(tls_connection *connection, const uint8_t *bytes, uint32_t length, tls_transport *send, tls_transport *receive) {
  int32_t status = tls_flush(connection, send);
  if (status < 0) return status;
  mbedtls_ssl_context *ssl = enter(connection, send, receive);
  int most = mbedtls_ssl_get_max_out_record_payload(ssl);
  if (most < 0) return most;
  if (length > (uint32_t)most) length = most;
  status = mbedtls_ssl_write(ssl, bytes, length);
  // The buffer was empty, so what waits in it now is this record.
  return status == MBEDTLS_ERR_SSL_WANT_WRITE ? (int32_t)length : outcome(connection, status);
}

int32_t tls_finish(tls_connection *connection, tls_transport *send) {
  return outcome(connection, mbedtls_ssl_close_notify(enter(connection, send, NULL)));
}

uint32_t tls_certificate_faults(const tls_connection *connection) { return mbedtls_ssl_get_verify_result(&connection->ssl); }
uint32_t tls_alert(const tls_connection *connection) { return connection->ssl.in_msg[1]; }
const char *tls_version(const tls_connection *connection) { return mbedtls_ssl_get_version(&connection->ssl); }
const char *tls_cipher_suite(const tls_connection *connection) { return mbedtls_ssl_get_ciphersuite(&connection->ssl); }
const char *tls_protocol(const tls_connection *connection) { return mbedtls_ssl_get_alpn_protocol(&connection->ssl); }
