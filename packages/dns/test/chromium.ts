import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { chromiumCommand } from "../../../scripts/suite/chromium.js";

/** Keeps a page on loopback open until the test ends. It resolves with the status if Chromium ends first. */
export function openInChromium(url) {
  const profile = mkdtempSync(join(tmpdir(), "dns-browser-"));
  const [command, ...common] = chromiumCommand(profile, "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
  // Without a debugger to wait for, it may end once the page has loaded.
  const flags = [...common, "--remote-debugging-pipe"];
  const child = spawn(command, [...flags, url], { stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"] });
  const ended = once(child, "exit");
  onTestFinished(async () => {
    child.kill();
    await ended;
    // Its helper processes may still add files, and rmSync's own retries do not look for new ones.
    await vi.waitFor(() => rmSync(profile, { recursive: true, force: true }), {
      timeout: 10_000,
      interval: 200,
    });
  });
  return ended;
}
