let early: string | undefined;

/** Ends the running test with an outcome that stands even if the test catches the exception. */
function endAs(outcome) {
  early ??= outcome;
  throw new Error(outcome);
}

export function needHost() {
  endAs("needs a host");
}

export function skip() {
  endAs("skipped");
}

export async function outcomeOf(run) {
  early = undefined;
  try {
    await run();
    return early ?? "passed";
  } catch (error) {
    return early ?? `FAILED (${error.message})`;
  }
}
