// @needs firmware curl
import { exec, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { findSteps } from "../checks/tutorial-steps.js";
import { root } from "../setup/host.js";
import { temporaryTree } from "./temporary-tree.js";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await promisify(server.close).call(server);
  return port;
}

async function leaveRunning({ command, output }, options) {
  const child = spawn(`exec ${command}`, { ...options, shell: true, stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => void child.kill());
  let printed = "";
  child.stdout.on("data", (text) => (printed += text));
  await vi.waitFor(() => expect(printed).toMatch(output), { timeout: 120_000 });
}

test("each step of the tutorial prints what it says, in a new folder", async () => {
  const tutorial = readFileSync(join(root, "docs/tutorial.md"), "utf8").replaceAll("8080", await freePort());
  const bin = temporaryTree({});
  symlinkSync(join(root, "packages/build/bin/solder.js"), join(bin, "solder"));
  const { SOLDER_NO_CHECK, ...env } = {
    ...process.env,
    PATH: bin + delimiter + process.env.PATH,
    no_proxy: "*",
  };
  let cwd = temporaryTree({});

  const steps = findSteps(tutorial);
  expect(steps.filter((step) => step.command).length).toBe(tutorial.match(/^\$ /gm).length);
  for (const step of steps) {
    if (step.file) {
      mkdirSync(dirname(join(cwd, step.file)), { recursive: true });
      writeFileSync(join(cwd, step.file), step.code);
    } else if (step.command.startsWith("cd ")) cwd = join(cwd, step.command.slice(3));
    else if (step.keepsRunning) await leaveRunning(step, { cwd, env });
    else {
      const running = promisify(exec)(step.command, { cwd, env });
      running.child.stdin.end();
      expect((await running).stdout, step.command).toMatch(step.output);
    }
  }
  // A build checks only what the main file imports.
  await promisify(exec)(`"${process.execPath}" "${join(root, "node_modules/typescript/bin/tsc")}"`, { cwd });
});
