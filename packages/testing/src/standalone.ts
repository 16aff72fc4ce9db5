import { collect, runCase, type TestBody } from "./cases.js";

const names: string[] = [];
const bodies: TestBody[] = [];

function oneLine(text: string): string {
  return text.replaceAll("\n", " ").replaceAll("\r", " ");
}

/** Prints TAP, with the plan last, so that a run that is cut short shows. */
async function runAll(): Promise<void> {
  let failures = 0;
  for (let index = 0; index < names.length; index++) {
    const { name, outcome, message } = await runCase(names[index], bodies[index]);
    const line = `ok ${index + 1} - ${oneLine(name).replaceAll("#", "\\#")}`;
    if (outcome === "failed") {
      failures++;
      console.log(`not ${line} # ${oneLine(message)}`);
    } else console.log(outcome === "skipped" ? `${line} # SKIP ${oneLine(message)}` : line);
  }
  console.log(`1..${names.length}`);
  if (failures > 0) throw new Error(`${failures} of ${names.length} tests failed`);
}

/** Declares a test. Declare all of a file's tests before its first `await`. They run one at a time, in order. */
export function test(name: string, body: TestBody): void {
  if (collect(name, body)) return;
  if (names.length === 0) void Promise.resolve().then(runAll);
  names.push(name);
  bodies.push(body);
}
