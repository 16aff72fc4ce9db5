import { isMainThread, parentPort, workerData } from "node:worker_threads";
import { type Request, readRequest, USAGE } from "./arguments.js";
import { attempt } from "./attempt.js";
import { Lane } from "./lane.js";

const LANES = 2;

async function tryAll({ programs, settings }: Request): Promise<number> {
  const started = performance.now();
  const queue = programs.values();
  let failed = 0;

  async function drain(): Promise<void> {
    const lane = new Lane(new URL(import.meta.url), settings);
    for (const program of queue) {
      const failure = await lane.attempt(program);
      if (failure === undefined) continue;
      failed++;
      console.log(`${program.name}: ${settings.verbose ? failure : failure.split("\n")[0]}`);
    }
    await lane.close();
  }
  await Promise.all(Array.from({ length: LANES }, drain));

  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  console.log(`${programs.length - failed} passed, ${failed} failed in ${seconds} s`);
  return failed === 0 ? 0 : 1;
}

async function main(): Promise<number> {
  let request: Request | undefined;
  try {
    request = readRequest(process.argv.slice(2));
  } catch (error) {
    console.error(`${(error as Error).message}\nAdd --help to see the usage.`);
    return 2;
  }
  if (request !== undefined) return tryAll(request);
  console.log(USAGE);
  return 0;
}

if (isMainThread) {
  process.exitCode = await main();
} else {
  parentPort?.on("message", async (program) => parentPort?.postMessage(await attempt(program, workerData)));
}
