/* Tasks are state machines on a run queue. A future is allocated for each wait, and freed once it is read. */
#include "twin.h"
typedef struct Task Task;
typedef struct { Task *waiter; int value; } Future;
struct Task { void (*resume)(Task *); Task *next; Future *awaited; int round; };
typedef struct { Future *pending; } Channel;

enum { ROUNDS = 3000 };
static Task *first, *last;
static Channel pings, pongs;
static int ball;

static void wake(Task *task) {
  task->next = NULL;
  if (first) last->next = task;
  else first = task;
  last = task;
}

static void receive(Channel *channel, Task *task) {
  task->awaited = channel->pending = malloc(sizeof(Future));
  task->awaited->waiter = task;
}

static int received(Task *task) {
  int value = task->awaited->value;
  free(task->awaited);
  task->round++;
  return value;
}

static void send(Channel *channel, int message) {
  if (!channel->pending) return;
  channel->pending->value = message;
  wake(channel->pending->waiter);
  channel->pending = NULL;
}

static void answer(Task *task) {
  if (task->awaited) send(&pongs, (received(task) * 5 + 1) & 0xffff);
  if (task->round < ROUNDS) receive(&pings, task);
}

static void ask(Task *task) {
  if (task->awaited) ball = received(task);
  if (task->round == ROUNDS) return;
  send(&pings, ball ^ task->round);
  receive(&pongs, task);
}

uint32_t work(void) {
  static Task answering = {answer}, asking = {ask};
  wake(&answering);
  wake(&asking);
  while (first) {
    Task *task = first;
    first = task->next;
    task->resume(task);
  }
  return ball;
}
