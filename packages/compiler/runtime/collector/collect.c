// Decides when to collect, and how much to move.
//
// Allocation stops at a horizon, halfway through the free memory. So what the stack pins, which is mostly young, lies
// below the horizon, and the memory above it stays in one piece. Where the program may ask for more than that half at
// once, the horizon is lower.
#include "collector.h"

// The horizon leaves the allocator at least this part of the free memory.
#define LEAST_SHARE 8
// A large request comes with a header, and a small object that holds it.
#define HEADERS 8
// What is allocated apart may take this part of the free memory before it causes a collection.
#define APART_SHARE 8
// For a profile, a collection comes whenever the program has allocated this part of what is live, and a little more.
#define PROFILE_SHARE 16
#define PROFILE_LEAST 16

static struct {
  size_t horizon;
  // The largest request that the compiler foresees, and whether some request has no bound.
  size_t largest_known;
  bool has_unbounded;
  // Since the latest collection: the gaps that the allocator was given, and those that it had to pass over.
  size_t taken, wasted;
  size_t cursor_when_idle;
  size_t peak, collections;
} plan;

static size_t free_granules(void) { return so_heap.count - so_heap.live; }

static bool is_wasteful(void) { return plan.wasted > plan.taken / 2; }

// How much of the spare memory may be allocated before the next collection.
static size_t budget_from(size_t spare) {
  if (so_heap.largest > spare) so_heap.largest = 0;
  size_t budget = so_least(spare / 2, spare - so_heap.largest);
  if (plan.largest_known <= spare) budget = so_least(budget, spare - plan.largest_known);
  // Any size may come. A collection's work follows what is live, so as much as that may be allocated for each.
  if (plan.has_unbounded || plan.largest_known > spare) budget = so_least(budget, so_heap.live);
  return budget < spare / LEAST_SHARE ? spare / LEAST_SHARE : budget;
}

void so_rewind(size_t granules) {
  size_t spare = free_granules() - so_least(granules, free_granules());
  size_t budget = budget_from(spare);
#ifdef SO_PROFILE
  budget = so_least(budget, so_heap.live / PROFILE_SHARE + PROFILE_LEAST);
#endif
  plan.horizon = so_heap.count - spare + budget;
  so_top.floor = plan.horizon;
  so_top.gap = so_top.ceiling = so_top.object_below = so_heap.count;
  so_top.allowance = so_least(spare / APART_SHARE, budget) + 1;
  plan.taken = plan.wasted = 0;
  so_heap.cursor = so_heap.zeroed = so_heap.limit = 0;
}

void so_start_collector(size_t largest_known, bool has_unbounded) {
  plan.largest_known = so_granules_for(largest_known) + HEADERS;
  plan.has_unbounded = has_unbounded;
  so_rewind(0);
  // The heap is empty, so there are no gaps to search for.
  so_heap.limit = plan.taken = plan.horizon;
  so_top.gap = so_top.object_below = 0;
}

// Goes on to the next gap that has room below the bound.
static bool find_gap(size_t granules, size_t bound) {
  plan.taken -= so_heap.limit - so_heap.cursor;
  plan.wasted += so_heap.limit - so_heap.cursor;
  so_heap.cursor = so_heap.zeroed = so_heap.limit;
  for (size_t gap = so_next_gap(so_heap.limit), end; gap + granules <= bound; gap = so_next_gap(end)) {
    end = so_next_object(gap);
    if (gap + granules <= end) {
      so_heap.cursor = so_heap.zeroed = gap;
      so_heap.limit = gap + granules > plan.horizon ? gap + granules : so_least(end, plan.horizon);
      plan.taken += so_heap.limit - gap;
      return true;
    }
    plan.wasted += end - gap;
  }
  return false;
}

static bool find_any_gap(size_t granules) {
  so_rewind(granules);
  return find_gap(granules, so_heap.count);
}

static __attribute__((noinline)) void run(so_strategy *strategy, size_t granules) {
  const void *stack_bottom = (const void *)((uintptr_t)so_stack_pointer() & -sizeof(void *));
  so_mark_and_sweep(stack_bottom);
  plan.collections++;
  if (so_heap.live > plan.peak) {
    plan.peak = so_heap.live;
#ifdef SO_PROFILE
    so_report_live_lines();
#endif
  }
  so_pin_stack(stack_bottom);
  strategy(granules);
}

__attribute__((noinline)) void so_collect_with(so_strategy *strategy, size_t granules) {
  // Puts the callers' registers on the stack. They stay there while objects move.
  __builtin_unwind_init();
  run(strategy, granules);
  so_scrub_stack();
}

static void compact(size_t granules) {
  so_slide();
  so_rewind(granules);
}

void so_tidy(size_t granules) {
  if (is_wasteful()) so_slide();
  so_rewind(granules);
}

// Tries to clear enough of each stretch between two pinned objects, in turn.
static void clear_stretch(size_t granules) {
  for (size_t start = 0; start < so_heap.count;) {
    size_t used = 0, end = so_next_object(start);
    for (; end < so_heap.count && !so_is_pinned(so_object_at(end)); end = so_next_object(end + 1)) {
      used += so_granules_of(so_object_at(end));
    }
    if (end - start >= granules) {
      so_evacuate(start, end, used - (end - start - granules));
      so_slide();
      if (find_any_gap(granules)) return;
    }
    start = end < so_heap.count ? end + so_granules_of(so_object_at(end)) : end;
  }
}

static void do_what_it_takes(size_t granules) {
  bool must_slide = is_wasteful();
  so_rewind(granules);
  if (granules > free_granules() || (!must_slide && find_gap(granules, plan.horizon))) return;
  so_slide();
  if (!find_any_gap(granules)) clear_stretch(granules);
}

bool so_make_room(size_t granules) {
  if (find_gap(granules, plan.horizon)) return true;
  // A collection would keep the interrupts waiting, so it is left to a later allocation if it can be.
  if (so_are_interrupts_masked() && find_gap(granules, so_heap.count)) return true;
  so_collect_with(do_what_it_takes, granules);
  return so_heap.cursor + granules <= so_heap.limit;
}

void so_collect(void) { so_collect_with(compact, 0); }

bool so_collect_if_due(void) {
  size_t passed = plan.taken + plan.wasted - (so_heap.limit - so_heap.cursor);
  bool is_due = passed > (plan.horizon - so_heap.live) / 2;
  if (is_due) so_collect_with(so_tidy, 0);
  else if (so_heap.cursor != plan.cursor_when_idle) so_scrub_stack();
  plan.cursor_when_idle = so_heap.cursor;
  return is_due;
}

static size_t largest_gap(void) {
  size_t largest = 0;
  for (size_t gap = so_next_gap(0), end; gap < so_heap.count; gap = so_next_gap(end)) {
    end = so_next_object(gap);
    if (end - gap > largest) largest = end - gap;
  }
  return largest;
}

int32_t so_heap_figure(enum so_heap_figure figure) {
  if (figure == SO_HEAP_COLLECTIONS) return plan.collections & INT32_MAX;
  if (figure == SO_HEAP_LARGEST_GAP) return largest_gap() * SO_GRANULE;
  if (figure == SO_HEAP_PEAK) return plan.peak * SO_GRANULE;
  return (figure == SO_HEAP_LIVE ? so_heap.live : so_heap.count) * SO_GRANULE;
}
