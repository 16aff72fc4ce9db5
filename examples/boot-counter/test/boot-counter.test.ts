import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "@solder-os/build";
import { expect, test } from "vitest";
import { folderWith, runCaptured, solder } from "../../../packages/build/test/harness.js";

const entry = fileURLToPath(new URL("../src/main.ts", import.meta.url));
const command = fileURLToPath(new URL("../../../packages/kvstore/bin/kvstore.js", import.meta.url));

test("starts at 1 in QEMU, or goes on from a count that the factory put into its image", async () => {
  const out = folderWith();
  const app = await build({ entry, target: "microbit", out });
  expect(await runCaptured(app)).toMatchObject({ status: 0, stdout: "Boot number 1\n" });

  const file = join(out, "firmware.bin");
  const place = ["--address", "0x3f800", "--size", "2K", "--erase-size", "1K", "--program-size", "4"];
  execFileSync(process.execPath, [command, "create", file, ...place]);
  execFileSync(process.execPath, [command, "set", file, "boots", "--hex", "ff000000", ...place]);
  expect(await runCaptured({ ...app, file })).toMatchObject({ status: 0, stdout: "Boot number 256\n" });
});

test.each(["nrf52-dk", "nucleo-f446re"])("runs on the model of %s", async (target) => {
  expect(await solder(["run", entry, "--target", target, "--sim"])).toMatchObject({
    status: 0,
    stdout: "Boot number 1\n",
  });
});
