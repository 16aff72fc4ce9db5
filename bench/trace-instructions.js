import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";

/**
 * Boots an image on QEMU's STM32F405, an instruction at a time, until it prints "done".
 * @param {string} elf
 * @returns {Promise<{ line: string, instructions: number }[]>} each interrupt message and each access to a device
 * that QEMU lacks, with the count of instructions that had begun by then
 */
export async function traceInstructions(elf) {
  const log = `${elf}.log`;
  const machine = ["-M", "netduinoplus2", "-display", "none", "-monitor", "none", "-serial", "stdio"];
  const tracing = ["-semihosting", "-singlestep", "-d", "exec,nochain,int,unimp", "-D", log];
  const qemu = spawn("qemu-system-arm", [...machine, ...tracing, "-kernel", elf], {
    stdio: ["ignore", "pipe", "inherit"],
    timeout: 20_000,
  });
  const exited = once(qemu, "exit");
  let done = false;
  for await (const line of createInterface({ input: qemu.stdout })) {
    done = line.trim() === "done";
    if (done) break;
  }
  qemu.kill("SIGKILL");
  await exited;
  if (!done) throw new Error(`${elf} did not print "done"`);

  const events = [];
  let instructions = 0;
  for (const line of readFileSync(log, "utf8").split("\n")) {
    if (line.startsWith("Trace ")) instructions++;
    else events.push({ line, instructions });
  }
  return events;
}
