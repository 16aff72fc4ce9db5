// The other side of src/commands/build-thread.ts.
import { parentPort, workerData } from "node:worker_threads";
import { build } from "../dist/index.js";

function relay(listener) {
  return (...args) => {
    // The listener has run before the build goes on, as `onInput` promises.
    Atomics.store(workerData, 0, 0);
    parentPort.postMessage({ listener, args });
    Atomics.wait(workerData, 0, 0);
  };
}

parentPort.on("message", async ({ options, listeners }) => {
  try {
    const app = await build({
      ...options,
      ...Object.fromEntries(listeners.map((name) => [name, relay(name)])),
    });
    parentPort.postMessage({ app });
  } catch (error) {
    parentPort.postMessage({ failure: { message: error.message, diagnostics: error.diagnostics } });
  }
});
