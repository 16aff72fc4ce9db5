#include <stdbool.h>

#include "twin.h"
enum { IDLER, WORKER, HANDLER_A, HANDLER_B, DEVICE_A, DEVICE_B, TASKS };
typedef struct Packet { struct Packet *next; int address, cursor, data[4]; bool is_work; } Packet;
typedef struct Task {
  struct Task *(*run)(struct Task *, Packet *), *lower;
  Packet *inbox;
  int id;
  bool is_waiting, is_held;
  union {
    struct { int bits, turns; };
    struct { int handler, letter; };
    struct { Packet *work, *carriers; };
    Packet *pending;
  };
} Task;

static Task tasks[TASKS];
static uint32_t sent, holds;

static void add(Packet **queue, Packet *packet) {
  packet->next = NULL;
  while (*queue) queue = &(*queue)->next;
  *queue = packet;
}

static Packet *take(Packet **queue) {
  Packet *packet = *queue;
  if (packet) *queue = packet->next;
  return packet;
}

static Task *wait(Task *self) {
  self->is_waiting = true;
  return self;
}

static Task *hold(Task *self) {
  holds++;
  self->is_held = true;
  return self->lower;
}

static Task *release(Task *self, Task *other) {
  other->is_held = false;
  return other->id > self->id ? other : self;
}

static Task *send(Task *self, Packet *packet) {
  Task *receiver = &tasks[packet->address];
  bool was_empty = !receiver->inbox;
  sent++;
  packet->address = self->id;
  add(&receiver->inbox, packet);
  return was_empty && receiver->id > self->id ? receiver : self;
}

static Task *idler(Task *self, Packet *packet) {
  if (--self->turns == 0) return hold(self);
  bool is_odd = self->bits & 1;
  self->bits = is_odd ? self->bits >> 1 ^ 0xd008 : self->bits >> 1;
  return release(self, &tasks[is_odd ? DEVICE_B : DEVICE_A]);
}

static Task *worker(Task *self, Packet *packet) {
  if (!packet) return wait(self);
  packet->address = self->handler = self->handler == HANDLER_A ? HANDLER_B : HANDLER_A;
  packet->cursor = 0;
  for (int i = 0; i < 4; i++) packet->data[i] = self->letter = self->letter % 26 + 1;
  return send(self, packet);
}

static Task *handler(Task *self, Packet *packet) {
  if (packet) add(packet->is_work ? &self->work : &self->carriers, packet);
  Packet *work = self->work;
  if (!work) return wait(self);
  if (work->cursor == 4) return send(self, take(&self->work));
  Packet *carrier = take(&self->carriers);
  if (!carrier) return wait(self);
  carrier->cursor = work->data[work->cursor++];
  return send(self, carrier);
}

static Task *device(Task *self, Packet *packet) {
  Packet *pending = self->pending;
  self->pending = packet;
  if (packet) return hold(self);
  return pending ? send(self, pending) : wait(self);
}

static void simulate(void) {
  static Task *(*const kinds[])(Task *, Packet *) = {idler, worker, handler, handler, device, device};
  for (int id = 0; id < TASKS; id++) tasks[id] = (Task){kinds[id], id ? &tasks[id - 1] : NULL, NULL, id, id != IDLER};
  tasks[IDLER].bits = 1;
  tasks[IDLER].turns = 1000;
  tasks[WORKER].handler = HANDLER_A;
  Packet packets[8] = {{.is_work = true}, {.is_work = true}};
  for (int i = 0; i < 2; i++) add(&tasks[WORKER].inbox, &packets[i]);
  for (int i = 2; i < 8; i++) {
    packets[i].address = i % 2 ? DEVICE_B : DEVICE_A;
    add(&tasks[i % 2 ? HANDLER_B : HANDLER_A].inbox, &packets[i]);
  }
  for (Task *task = &tasks[DEVICE_B]; task;) {
    if (task->is_held || (task->is_waiting && !task->inbox)) {
      task = task->lower;
    } else {
      Packet *packet = task->is_waiting ? take(&task->inbox) : NULL;
      task->is_waiting = false;
      task = task->run(task, packet);
    }
  }
}

uint32_t work(void) {
  for (int round = 0; round < 5; round++) simulate();
  return sent * 10000 + holds;
}
