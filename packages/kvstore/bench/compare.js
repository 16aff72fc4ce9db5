// Counts TDBStore's device traffic beside Mbed's, and measures how a mount and the index grow. Needs --expose-gc.

import { TDBStore } from "../dist/index.js";
import { deviceWithKeys, mbed, runBaseline, traffic } from "./workload.js";

const ROUNDS = 15;
const KEY_COUNTS = [100, 1000, 10_000];

function compareTraffic() {
  const rows = [];
  for (const [phase, counts] of Object.entries(runBaseline(TDBStore))) {
    for (const [measure, theirs] of Object.entries(mbed[phase] ?? mbed.mount)) {
      const ours = counts[measure];
      if (theirs + ours > 0)
        rows.push({ phase, measure, ours, Mbed: theirs, ratio: Number((ours / theirs).toFixed(3)) });
    }
  }
  console.table(rows);
}

/** Each sample mounts the same number of keys in all, so that each pays its share of Node's garbage collection. */
function timeMounts(devices) {
  const fastest = devices.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, device] of devices.entries()) {
      const mounts = (2 * KEY_COUNTS.at(-1)) / KEY_COUNTS[index];
      const start = performance.now();
      for (let mount = 0; mount < mounts; mount++) new TDBStore(device);
      fastest[index] = Math.min(fastest[index], (performance.now() - start) / mounts);
    }
  }
  return fastest;
}

async function memoryInUse() {
  for (let round = 0; round < 3; round++) {
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

async function compareGrowth() {
  const devices = KEY_COUNTS.map((count) => deviceWithKeys(TDBStore, count));
  const times = timeMounts(devices);
  const reads = devices.map((device) => traffic(device, () => new TDBStore(device)).bytesRead);
  for (const [index, keys] of ["1,000 keys to 100", "10,000 keys to 1,000"].entries()) {
    const ratios = [reads, times].map((values) => (values[index + 1] / values[index]).toFixed(1));
    console.log(`mount of ${keys}: ${ratios[0]} times the bytes read, ${ratios[1]} times as long`);
  }

  const before = await memoryInUse();
  const stores = Array.from({ length: 20 }, () => new TDBStore(devices[2]));
  const perKey = ((await memoryInUse()) - before) / (stores.length * 10_000);
  console.log(`RAM of a store of 10,000 keys in Node: ${perKey.toFixed(1)} bytes a key`);
}

compareTraffic();
await compareGrowth();
