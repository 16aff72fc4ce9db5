import { readFileSync } from "node:fs";
import { HeapBlockDevice } from "@solder-os/blockdevice";
import { expect, vi } from "vitest";
import { main } from "../../src/cli.js";
import { TDBStore } from "../../src/index.js";

/** Runs the command in this process. */
export function kvstore(...args) {
  const result = { stdout: "", stderr: "" };
  const spies = ["stdout", "stderr"].map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((text) => {
      result[name] += text;
      return true;
    }),
  );
  try {
    return { status: main(args.map(String)), ...result };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

export function succeeds(...args) {
  const { status, stdout, stderr } = kvstore(...args);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

/** Gives the message, and checks that the image is as it was. */
export function fails(command, path, ...args) {
  const before = readFileSync(path);
  const { status, stderr } = kvstore(command, path, ...args);
  expect(status).toBe(1);
  expect(readFileSync(path).equals(before)).toBe(true);
  return stderr;
}

export function listed(path, ...args) {
  return JSON.parse(succeeds("list", path, "--json", ...args));
}

/** The bytes of a store in which the keys were set in this order, `rounds` times over. */
export function storeBytes(geometry, entries, rounds = 1) {
  const device = new HeapBlockDevice({ size: 8192, eraseSize: 1024, programSize: 4, ...geometry });
  const store = new TDBStore(device);
  for (let round = rounds; round > 0; round--) {
    for (const [key, value] of entries) store.set(key, round === 1 ? value : `${round},`.repeat(20));
  }
  return Buffer.from(device.bytes);
}
