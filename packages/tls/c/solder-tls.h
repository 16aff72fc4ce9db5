// One TLS connection, as src/library.ts sees it. Each call that can fail gives a count, or an error of Mbed TLS's.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "mbedtls/ssl.h"

#define TLS_SEED_BYTES 48

// A transport gives how many bytes it moved, or one of these. The other calls pass them on, so none is Mbed TLS's.
enum {
  TLS_BLOCKED = -0x10001,
  TLS_TRANSPORT_FAILED = -0x10002,
  TLS_TRANSPORT_ENDED = -0x10003,
};
typedef int32_t tls_transport(uint8_t *bytes, uint32_t length);

typedef struct tls_connection tls_connection;

// Null if there is no memory. A version is 0x0303 for TLS 1.2, 0x0304 for TLS 1.3, or 0 for all that are linked.
tls_connection *tls_open(const uint8_t *seed, uint32_t version, bool verifies);
void tls_close(tls_connection *connection);

// These come before tls_start. Certificates and keys are in DER or PEM.
int32_t tls_add_roots(tls_connection *connection, const uint8_t *bytes, uint32_t length);
int32_t tls_add_certificates(tls_connection *connection, const uint8_t *bytes, uint32_t length);
int32_t tls_set_key(tls_connection *connection, const uint8_t *bytes, uint32_t length);
int32_t tls_set_shared_key(tls_connection *connection, const uint8_t *key, uint32_t length, const char *identity);
int32_t tls_add_protocol(tls_connection *connection, const char *name);
int32_t tls_start(tls_connection *connection, const char *server_name);

// Tells the calls that follow the time, since 1970.
void tls_set_time(uint32_t seconds, uint32_t milliseconds);

// Does a part of the handshake. Gives 1 when it is over, and 0 if there is more to do.
int32_t tls_step(tls_connection *connection, tls_transport *send, tls_transport *receive);
// Gives 0 once the peer has closed.
int32_t tls_read(tls_connection *connection, uint8_t *buffer, uint32_t length, bool peeks, tls_transport *send, tls_transport *receive);
// What it takes may stay in its buffer until tls_flush.
int32_t tls_write(tls_connection *connection, const uint8_t *bytes, uint32_t length, tls_transport *send, tls_transport *receive);
int32_t tls_flush(tls_connection *connection, tls_transport *send);
// Queues close_notify. The buffer must have been flushed.
int32_t tls_finish(tls_connection *connection, tls_transport *send);

// The length of the session that could be resumed, if it is new since the last tls_take_session. Otherwise 0.
uint32_t tls_session_length(const tls_connection *connection);
void tls_take_session(tls_connection *connection, uint8_t *buffer);
// Follows tls_start. A session that is of no use is ignored.
void tls_resume(tls_connection *connection, const uint8_t *session, uint32_t length);

uint32_t tls_certificate_faults(const tls_connection *connection);
// After MBEDTLS_ERR_SSL_FATAL_ALERT_MESSAGE.
uint32_t tls_alert(const tls_connection *connection);
const char *tls_version(const tls_connection *connection);
const char *tls_cipher_suite(const tls_connection *connection);
const char *tls_protocol(const tls_connection *connection);

uint32_t tls_bytes_in_use(void);
uint32_t tls_most_bytes_in_use(void);
