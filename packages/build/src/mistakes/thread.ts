// The other side of check.ts. It loads TypeScript only when the cache has no answer.

import { fileURLToPath } from "node:url";
import { type MessagePort, parentPort } from "node:worker_threads";
import type { Diagnostic } from "@solder-os/compiler";
import { stampOf } from "../file-stamp.js";
import { FirmwareCache } from "../firmware/cache.js";
import { digest } from "../firmware/fingerprint.js";
import type { CheckAnswer, CheckRequest } from "./check.js";

type Stamps = Map<string, string>;

async function check({ entry, target, cacheFolder }: CheckRequest): Promise<CheckAnswer> {
  const cache = cacheFolder === undefined ? undefined : new FirmwareCache(cacheFolder);
  const key = digest(["mistakes", entry, target, stampOf(fileURLToPath(import.meta.url))]);
  const clean = await cache?.get<Stamps>(key);
  if (clean && [...clean].every(([file, stamp]) => stampOf(file) === stamp))
    return { mistakes: [], inputs: [...clean.keys()] };

  const stamps: Stamps = new Map();
  const { findMistakes } = await import("./find.js");
  const mistakes: Diagnostic[] = await findMistakes(entry, target, (file) => {
    if (!stamps.has(file)) stamps.set(file, stampOf(file));
  });
  // A new file may mend a mistake, so only their absence is kept.
  if (mistakes.length === 0) await cache?.set(key, stamps);
  return { mistakes, inputs: [...stamps.keys()] };
}

const port = parentPort as MessagePort;
port.on("message", async (request: CheckRequest) => port.postMessage(await check(request)));
