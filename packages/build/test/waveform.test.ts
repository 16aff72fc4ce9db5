import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, solder } from "./harness.js";

test("a trace as SVG has the pins that changed, with each edge at its time", async () => {
  const source = `import { board } from "@solder-os/board"; import { DigitalOut } from "@solder-os/drivers";
    import { sleep } from "@solder-os/timer";
    const [pin] = ["D7", "D8"].map((name) => new DigitalOut(board.pin(name)));
    for (;;) { await sleep(4000); pin.toggle(); }`;
  const cwd = folderWith({ "main.ts": source });
  await solder(["run", "main.ts", "-t", "nucleo-f446re", "--duration", "10000", "--trace", "pins.SVG"], {
    cwd,
  });
  const picture = readFileSync(join(cwd, "pins.SVG"), "utf8");
  expect(picture).not.toContain("PA9");
  // The 860 columns start at 64, and high is 10.
  expect(picture).toMatch(/>PA8<\/text><path d="M64 [\dV]+H408V10H752V30H924"/);
  expect(picture).toContain(">10 s<");
});
