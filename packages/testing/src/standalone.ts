import { collect, runCase, type TestBody } from "./cases.js";
import { currentHost } from "./host.js";
import { escapeValue, printMessage } from "./key-value.js";

const names: string[] = [];
const bodies: TestBody[] = [];

/** Greentea counts a case's passes and failures. With neither, it was skipped. */
const COUNTS = { passed: "1;0", failed: "0;1", skipped: "0;0" };

async function runAll(): Promise<void> {
  const host = currentHost();
  if (host) await host.greet();
  printMessage("__testcase_count", `${names.length}`);
  for (const name of names) printMessage("__testcase_name", escapeValue(name));

  let passes = 0;
  let failures = 0;
  for (let index = 0; index < names.length; index++) {
    const name = escapeValue(names[index]);
    printMessage("__testcase_start", name);
    const { outcome, message } = await runCase(names[index], bodies[index]);
    if (outcome === "passed") passes++;
    else printMessage("__notify_prn", escapeValue(message));
    if (outcome === "failed") failures++;
    printMessage("__testcase_finish", `${name};${COUNTS[outcome]}`);
  }

  printMessage("__testcase_summary", `${passes};${failures}`);
  printMessage("end", failures === 0 ? "success" : "failure");
  printMessage("__exit", "0");
  host?.close();
  if (failures > 0) throw new Error(`${failures} of ${names.length} tests failed`);
}

/** Declares a test. Declare all of a file's tests before its first `await`. They run one at a time, in order. */
export function test(name: string, body: TestBody): void {
  if (collect(name, body)) return;
  if (names.length === 0) void Promise.resolve().then(runAll);
  names.push(name);
  bodies.push(body);
}
