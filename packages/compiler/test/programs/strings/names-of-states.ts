// A value that can be only a few literal strings is told from them by its length, where no other has that length.
const STATES = ["idle", "open", "closing", "", undefined] as const;
function describe(state: (typeof STATES)[number]): string {
  return [state === "idle", "open" === state, state === "closing", state !== "", state === "opening"].join();
}
for (const state of STATES) console.log(describe(state));

// These are equal to literals, but lie in the heap.
for (const text of "€ closing open".split(" ")) {
  for (const state of STATES) if (text === state) console.log(describe(text));
}
