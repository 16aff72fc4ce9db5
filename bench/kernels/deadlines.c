#include "twin.h"
typedef struct Alarm { struct Alarm *next; int64_t due_us; int period_us; } Alarm;

static void insert(Alarm **first, Alarm *alarm) {
  Alarm **link = first;
  while (*link && (*link)->due_us <= alarm->due_us) link = &(*link)->next;
  alarm->next = *link;
  *link = alarm;
}

static Alarm *take(Alarm **first) {
  Alarm *alarm = *first;
  if (alarm) *first = alarm->next;
  return alarm;
}

uint32_t work(void) {
  const int64_t start_us = 86400000000;
  static Alarm alarms[24];
  Alarm *first = NULL;
  for (int i = 0; i < 24; i++) {
    alarms[i] = (Alarm){NULL, start_us + i, 1000 + i * 337};
    insert(&first, &alarms[i]);
  }
  int64_t now_us = start_us, longest_sleep_us = 0;
  for (int round = 0; round < 10000; round++) {
    Alarm *alarm = take(&first);
    if (!alarm) break;
    if (alarm->due_us - now_us > longest_sleep_us) longest_sleep_us = alarm->due_us - now_us;
    now_us = alarm->due_us;
    alarm->due_us += alarm->period_us;
    insert(&first, alarm);
  }
  return now_us - start_us + longest_sleep_us;
}
