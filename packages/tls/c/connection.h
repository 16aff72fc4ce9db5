#pragma once

#include "mbedtls/ctr_drbg.h"
#include "solder-tls.h"

#define MOST_PROTOCOLS 8

struct tls_connection {
  mbedtls_ssl_context ssl;
  mbedtls_ssl_config config;
  mbedtls_ctr_drbg_context generator;
  mbedtls_x509_crt roots;
  mbedtls_x509_crt certificates;
  mbedtls_pk_context key;
  char *protocols[MOST_PROTOCOLS + 1];
  uint8_t *session;
  uint32_t session_length;
  // Valid during a call.
  tls_transport *send;
  tls_transport *receive;
  bool is_blocked;
};

// The generator of the connection that is at work, for the parts of Mbed TLS that take none as an argument.
extern mbedtls_ctr_drbg_context *tls_generator;

int tls_send(void *connection, const unsigned char *bytes, size_t length);
int tls_receive(void *connection, unsigned char *buffer, size_t length);
void tls_drop_credentials(tls_connection *connection);
void tls_keep_session(tls_connection *connection);
void tls_drop_session(tls_connection *connection);
