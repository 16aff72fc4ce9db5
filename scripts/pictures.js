// Rewrites docs/pictures/ with what the `solder` command makes. It needs the Arm compiler and Chromium.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { findSteps } from "./checks/tutorial-steps.js";
import { root } from "./setup/host.js";
import { chromiumCommand } from "./suite/chromium.js";

const pictures = join(root, "docs/pictures");
const scratch = mkdtempSync(join(tmpdir(), "solder-pictures-"));

/**
 * @param {string} cwd
 * @param {string[]} args
 */
function solder(cwd, args) {
  execFileSync(process.execPath, [join(root, "packages/build/bin/solder.js"), ...args], {
    cwd,
    stdio: "ignore",
  });
}

/**
 * @param {string} page
 * @param {string} name
 * @param {string} size
 */
function photograph(page, name, size) {
  const [program, ...options] = chromiumCommand(join(scratch, "profile"), "MAP * ~NOTFOUND");
  const shot = ["--hide-scrollbars", `--window-size=${size}`, `--screenshot=${join(pictures, name)}`];
  execFileSync(program, [...options, ...shot, pathToFileURL(join(scratch, page)).href], { stdio: "ignore" });
}

try {
  mkdirSync(pictures, { recursive: true });
  for (const step of findSteps(readFileSync(join(root, "docs/tutorial.md"), "utf8"))) {
    if ("file" in step) {
      mkdirSync(dirname(join(scratch, step.file)), { recursive: true });
      writeFileSync(join(scratch, step.file), step.code);
    } else if (/--(trace|html)/.test(step.command)) solder(scratch, step.command.split(" ").slice(1));
  }
  copyFileSync(join(scratch, "pins.svg"), join(pictures, "waveform.svg"));
  photograph("size.html", "treemap.png", "1240,680");

  const logger = ["examples/logger/src/main.ts", "--target", "nrf52840-dk", "--duration", "600000"];
  solder(root, ["run", ...logger, "--power", join(scratch, "power.html")]);
  photograph("power.html", "power.png", "1000,545");
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
