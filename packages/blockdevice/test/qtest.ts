import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";

/** QEMU with its processor stopped, whose bus is reached through the qtest protocol. Named pipes let calls block. */
export function startQemu(folder, machineArguments) {
  const [commands, answers] = ["commands", "answers"].map((name) => join(folder, name));
  execFileSync("mkfifo", [commands, answers]);
  const theirs = [commands, answers].map((path) => fs.openSync(path, "r+"));
  const output = fs.openSync(commands, "w");
  const input = fs.openSync(answers, "r");
  const options = "-S -display none -nic none -monitor none -serial none -qtest stdio -qtest-log none".split(
    " ",
  );
  const child = spawn("qemu-system-arm", [...machineArguments, ...options], { stdio: [...theirs, "ignore"] });
  for (const file of theirs) fs.closeSync(file);
  const buffer = Buffer.alloc(65_536);
  return {
    /** Returns what follows each answer's "OK". */
    ask(...lines) {
      fs.writeSync(output, `${lines.join("\n")}\n`);
      let text = "";
      while (text.split("\n").length <= lines.length) {
        const count = fs.readSync(input, buffer);
        if (count === 0) throw new Error("QEMU has ended");
        text += buffer.toString("latin1", 0, count);
      }
      if (text.includes("FAIL")) throw new Error(text);
      return text.split("\n", lines.length).map((line) => line.slice(3));
    },
    stop() {
      child.kill("SIGKILL");
      fs.closeSync(input);
      fs.closeSync(output);
    },
  };
}

function benchOf(exchangeAll, write) {
  const port = {
    capabilities: { minimumHz: 1 },
    configure: (_, frequencyHz) => frequencyHz,
    exchange: (byte) => exchangeAll([byte], false)[0],
    transfer(tx, rx, fill) {
      if (tx.length > 0) exchangeAll([...tx], false);
      else rx.set(exchangeAll(Array(rx.length).fill(fill), true));
      return tx.length + rx.length;
    },
  };
  const clock = { nowUs: () => Math.floor(performance.now() * 1000) };
  return { port, options: { select: { configureOutput: write, write }, clock } };
}

/** The flash controller of an AST2500 in user mode, where each byte of its window is one on the wire. */
export function onAspeed(qemu) {
  // Allow writes, and expect four address bytes: the controller needs that to find a fast read's dummy byte.
  qemu.ask("writel 0x1e620000 0x70000", "writel 0x1e620004 1");
  function exchangeAll(bytes, isRead) {
    if (isRead) return Buffer.from(qemu.ask(`read 0x20000000 ${bytes.length}`)[0].slice(2), "hex");
    qemu.ask(...bytes.map((byte) => `writeb 0x20000000 ${byte}`));
    return [0];
  }
  return benchOf(exchangeAll, (level) => qemu.ask(`writel 0x1e620010 ${level ? 7 : 3}`));
}

/** The PL022 of an LM3S6965, whose card is selected by pin D0. */
export function onStellaris(qemu) {
  qemu.ask("writel 0x40008000 7", "writel 0x40008004 2", "writel 0x40007400 1");
  function exchangeAll(bytes) {
    const answers = qemu.ask(...bytes.flatMap((byte) => [`writel 0x40008008 ${byte}`, "readl 0x40008008"]));
    return answers.filter((_, index) => index % 2 === 1).map(Number);
  }
  return benchOf(exchangeAll, (level) => qemu.ask(`writel 0x40007004 ${Number(level)}`));
}
