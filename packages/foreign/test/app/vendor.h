#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LIMIT 0x80000001u
#define RATIO 0.25f

enum mode { MODE_OFF, MODE_FAST = 7 };

struct device {
  uint8_t address;
  struct {
    int16_t low;
    int64_t high;
  } range;
  float gains[3];
  enum mode mode;
  char name[8];
  const char *maker;
  const uint8_t *table;
  int8_t (*read)(uint8_t reg, uint8_t *data, uint32_t length, void *context);
};

typedef struct counter counter;
typedef int (*visitor)(int value);

extern int calls;

uint32_t scale(uint8_t *bytes, size_t length, float factor);
int64_t mix(int8_t a, uint8_t b, int16_t c, uint16_t d, int32_t e, uint32_t f, int64_t g, uint64_t h);
uint64_t all_ones(void);
int8_t negate(int8_t value);
double blend(float a, double b, bool is_sum);
long distance(long from, long to);
enum mode next_mode(enum mode mode);
float dot(const float *a, const int16_t *b, unsigned count);
bool is_null(const void *pointer);
const char *greeting(void);
const char *after(const char *text, char mark);

counter *counter_new(int start);
int counter_next(counter *self);
void counter_free(counter *self);
int count_blocks(size_t size);

void device_init(struct device *device);
int device_sample(struct device *device);

int sum_visited(uint8_t *bytes, int count, visitor visit);
int finished_visits(void);
double relay(double (*callback)(float, double, bool, int64_t, const char *, size_t));
uint64_t relay_wide(uint64_t (*callback)(uint64_t));
void subscribe(int channel, visitor listener, uint8_t *mailbox);
int publish(int channel, int value);

struct label {
  char code[2];
  char rest[];
};

static inline size_t not_found(void) { return (size_t)-1; }
static inline void *failure(void) { return (void *)-1; }
static inline bool is_failure(void *pointer) { return pointer == failure(); }
static inline bool take_five(size_t *room, size_t *taken) {
  if (*room < 5) return false;
  *room -= 5;
  if (taken) *taken = 5;
  return true;
}
static inline int twice(int value) { return 2 * value; }
