export type TestBody = () => void | Promise<void>;

export interface TestResult {
  readonly name: string;
  readonly outcome: "passed" | "failed" | "skipped";
  /** Why it failed or was skipped. */
  readonly message: string;
}

export class Skip extends Error {}

/** Ends the running test as skipped. */
export function skip(reason: string): never {
  throw new Skip(reason);
}

export async function runCase(name: string, body: TestBody): Promise<TestResult> {
  try {
    await body();
    return { name, outcome: "passed", message: "" };
  } catch (error) {
    const message = error instanceof Error ? error.message : `${error}`;
    return { name, outcome: error instanceof Skip ? "skipped" : "failed", message };
  }
}

let collected: { name: string; body: TestBody }[] | undefined;

/** Takes a test for `collectResults`, if that is what is declaring it. */
export function collect(name: string, body: TestBody): boolean {
  collected?.push({ name, body });
  return collected !== undefined;
}

/** Runs the tests that `declare` declares, and gives their results in place of reporting them. */
export async function collectResults(declare: () => void): Promise<TestResult[]> {
  const cases: { name: string; body: TestBody }[] = [];
  collected = cases;
  try {
    declare();
  } finally {
    collected = undefined;
  }
  const results: TestResult[] = [];
  for (const { name, body } of cases) results.push(await runCase(name, body));
  return results;
}
