#include "peer.h"

#include <string.h>

#include "connection.h"

// A driver would copy them too.
static int discard(void *unused, const unsigned char *bytes, size_t length) {
  static volatile uint8_t frame[1100];
  if (length > sizeof frame) length = sizeof frame;
  memcpy((void *)frame, bytes, length);
  return length;
}

int32_t send_from_c(const uint8_t *bytes, uint32_t length, uint32_t count) {
  tls_connection *connection = (tls_connection *)((char *)tls_generator - offsetof(tls_connection, generator));
  int32_t sent = 0;
  mbedtls_ssl_set_bio(&connection->ssl, connection, discard, tls_receive, NULL);
  while (count-- > 0) sent += mbedtls_ssl_write(&connection->ssl, bytes, length);
  mbedtls_ssl_set_bio(&connection->ssl, connection, tls_send, tls_receive, NULL);
  return sent;
}
