import { availableParallelism } from "node:os";

let free = availableParallelism();
const waiting: (() => void)[] = [];

/** Runs one job on each core, over all the builds of the process, in the order in which they come. */
export async function onFreeCore<Result>(job: () => Promise<Result>): Promise<Result> {
  if (free > 0) free--;
  else await new Promise<void>((start) => waiting.push(start));
  try {
    return await job();
  } finally {
    const next = waiting.shift();
    if (next) next();
    else free++;
  }
}

/** Like `Promise.all`, but it also waits for the rest after a failure, so that none writes to a folder that is gone. */
export async function allOf<Result>(jobs: readonly Promise<Result>[]): Promise<Result[]> {
  await Promise.allSettled(jobs);
  return Promise.all(jobs);
}
