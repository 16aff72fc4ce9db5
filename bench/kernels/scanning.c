#include "twin.h"

static const char *const sentences[] = {
  "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47",
  "$GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W*6A",
  "$GPGSA,A,3,04,05,,09,12,,,24,,,,,2.5,1.3,2.1*39",
};

static int checksum_of(const char *sentence) {
  const char *end = strchr(sentence, '*');
  int checksum = 0;
  for (const char *at = sentence + 1; at < end; at++) checksum ^= *at;
  return checksum;
}

static uint32_t sum_of_fields(const char *sentence) {
  uint32_t sum = 0, field = 0;
  for (const char *at = sentence; *at; at++) {
    if (*at >= '0' && *at <= '9') {
      field = field * 10 + (*at - '0');
    } else if (*at == ',' || *at == '*') {
      sum += field;
      field = 0;
    }
  }
  return sum;
}

uint32_t work(void) {
  uint32_t total = 0;
  for (int round = 0; round < 900; round++) {
    const char *sentence = sentences[round % 3];
    if (strncmp(sentence, "$GP", 3) == 0) total = (total + checksum_of(sentence) + sum_of_fields(sentence)) % 1000003;
  }
  return total;
}
