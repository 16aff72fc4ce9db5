import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as delay } from "node:timers/promises";

const limitMs = 240_000;
const settleMs = 50;

/**
 * Boots an image in QEMU until it prints "done", after which it must sleep in WFI.
 * The count comes from QEMU, so it does not depend on the firmware's clock.
 * @param {string} elf
 * @returns {Promise<{ output: string, instructions: number }>}
 */
export async function countInstructions(elf, board = "netduinoplus2") {
  const socket = `${elf}.qmp`;
  const machine = ["-M", board, "-nic", "none", "-display", "none", "-serial", "stdio", "-semihosting"];
  const counting = ["-icount", "shift=0", "-qmp", `unix:${socket},server=on,wait=off`];
  const qemu = spawn("qemu-system-arm", [...machine, ...counting, "-kernel", elf], {
    stdio: ["ignore", "pipe", "inherit"],
    timeout: limitMs,
  });
  await once(qemu, "spawn");

  try {
    const lines = [];
    for await (const line of createInterface({ input: qemu.stdout })) {
      if (line.trim() === "done") {
        await delay(settleMs);
        return { output: lines.join("\n"), instructions: await askCount(socket) };
      }
      lines.push(line);
    }
    throw new Error(`${elf} did not print "done"; its last line: ${lines.at(-1) ?? "none"}`);
  } finally {
    qemu.kill("SIGKILL");
  }
}

/**
 * @param {string} socket QEMU's monitor
 * @returns {Promise<number>}
 */
async function askCount(socket) {
  const monitor = connect(socket);
  try {
    for (const execute of ["qmp_capabilities", "stop", "query-replay"])
      monitor.write(JSON.stringify({ execute }));
    for await (const reply of createInterface({ input: monitor })) {
      const count = JSON.parse(reply).return?.icount;
      if (count !== undefined) return count;
    }
    throw new Error("QEMU ended before it gave its instruction count");
  } finally {
    monitor.destroy();
  }
}
