import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** Keeps a page on loopback open until the test ends. It resolves with the status if Chromium ends first. */
export function openInChromium(url) {
  const profile = mkdtempSync(join(tmpdir(), "dns-browser-"));
  const command = spawnSync("chromium", ["--version"]).error ? "chromium-browser" : "chromium";
  const flags = [
    "--headless",
    // The sandbox cannot start as root.
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    "--no-first-run",
    "--disable-quic",
    "--disable-sync",
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    // Without a debugger to wait for, it may end once the page has loaded.
    "--remote-debugging-pipe",
    `--user-data-dir=${profile}`,
  ];
  const child = spawn(command, [...flags, url], { stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"] });
  const ended = once(child, "exit");
  onTestFinished(async () => {
    child.kill();
    await ended;
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  });
  return ended;
}
