// Decides when to collect, and how much to move.
//
// Allocation stops at a horizon, a little before the free memory ends. What lies above it is for the objects that are
// allocated apart, and for those that are made while interrupts are masked.
#include "collector.h"

// This part of the free memory lies above the horizon.
#define APART_SHARE 8
// For a profile, a collection comes whenever the program has allocated this part of what is live, and a little more.
#define PROFILE_SHARE 16
#define PROFILE_LEAST 16

static struct {
  size_t horizon;
  // Since the latest collection: the gaps that the allocator was given, and those that it had to pass over.
  size_t taken, wasted;
  size_t peak, collections;
} plan;

static size_t free_granules(void) { return so_heap.count - so_heap.live; }

static bool is_wasteful(void) { return plan.wasted > plan.taken / 2; }

void so_rewind(size_t granules) {
  size_t spare = free_granules() - so_least(granules, free_granules());
  size_t budget = spare - spare / APART_SHARE;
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

void so_start_collector(void) {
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

__attribute__((noinline)) void so_collect_with(so_strategy *strategy, size_t granules) {
  so_mark_and_sweep();
  plan.collections++;
  if (so_heap.live > plan.peak) {
    plan.peak = so_heap.live;
#ifdef SO_PROFILE
    so_report_live_lines();
#endif
  }
  strategy(granules);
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
