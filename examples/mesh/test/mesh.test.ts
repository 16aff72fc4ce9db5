// @needs mbedtls renode
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { build, run } from "../../../packages/build/dist/index.js";
import { folderWith } from "../../../packages/build/test/harness.js";
import { WITH_RENODE } from "../../../packages/build/test/renode/harness.js";
import { skipUnlessSampled } from "../../../scripts/suite/sample.js";
import example from "../solder.json";

const path = (name) => fileURLToPath(new URL(name, import.meta.url));
const KIB = 1024;

/** On a board that has only so much RAM. */
function buildAs(role, ram) {
  const folder = folderWith({
    "main.ts": readFileSync(path("../src/main.ts"), "utf8"),
    "solder.json": {
      config: example.config,
      targets: { small: { inherits: "nrf52840-dk", ram: { size: ram } } },
      target_overrides: { "*": { ...example.target_overrides["*"], role, periodMs: 500 } },
    },
  });
  return build({ entry: join(folder, "main.ts"), target: "small", out: join(folder, "out") });
}

test("a router fits 128 KiB of flash", async () => {
  const { memory } = await buildAs("router", "32K");
  expect(memory.flash).toBeLessThanOrEqual(128 * KIB);
});

test(
  "in Renode, readings cross two hops and are answered, with 32 KiB of RAM in each router",
  WITH_RENODE,
  async (context) => {
    skipUnlessSampled(context, { oneIn: 10, orChanged: ["examples/mesh", "packages/mesh/src"] });
    const router = await buildAs("router", "32K");
    const hexOf = (app) => readFileSync(app.file.replace(/\.elf$/, ".hex"), "utf8");
    const folder = folderWith({
      "line.py": readFileSync(path("line.py"), "utf8"),
      "platform.txt": path("../../../packages/targets-nrf5x/renode"),
      "border-router.hex": hexOf(await buildAs("border-router", "64K")),
      "router.hex": hexOf(router),
    });
    const stopper = new AbortController();
    const stdout = new PassThrough();
    let far = "";
    stdout.on("data", (text) => {
      far += text;
      if (far.split(" s\n").length > 3) stopper.abort();
    });
    const renode = { files: [join(folder, "line.py")], durationMs: 30_000 };
    await run(router, { stdout, renode, virtualTime: true, signal: stopper.signal }).catch((error) => {
      if (error !== stopper.signal.reason) throw error;
    });

    expect(far).toMatch(
      /mesh0 is local\s+mesh0 is global\s+The address is fd00::3\s+(The border router has the reading of \d+ s\s*){3}/,
    );
    expect(readFileSync(join(folder, "router.txt"), "utf8")).toContain("The address is fd00::2");
    expect(readFileSync(join(folder, "border-router.txt"), "utf8")).toContain(
      "fd00::3, 2 hops away, has been up for",
    );
  },
);
