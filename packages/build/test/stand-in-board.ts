import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { folderWith } from "./harness.js";

/** Boots an image on QEMU's micro:bit, with its console on a pseudo-terminal. Like a board, it never exits. */
export async function bootOnPty(image, whenFinished = onTestFinished) {
  const loader = `loader,file=${image.replaceAll(",", ",,")}`;
  const args = [
    "-machine",
    "microbit",
    "-device",
    loader,
    "-display",
    "none",
    "-monitor",
    "none",
    "-serial",
    "pty",
  ];
  const child = spawn("qemu-system-arm", args, { stdio: ["ignore", "pipe", "ignore"] });
  const closed = once(child, "close");
  const unplug = () => {
    child.kill();
    return closed;
  };
  whenFinished(unplug);
  const [announcement] = await once(child.stdout, "data");
  return { port: /\/dev\/\S+/.exec(`${announcement}`)[0], unplug };
}

/** A micro:bit with a DAPLink drive: a HEX file that is copied there disappears, and boots. */
export function standInBoard() {
  const home = folderWith({ "MICROBIT/DETAILS.TXT": "# DAPLink Firmware\r\n" });
  const board = { drive: join(home, "MICROBIT"), port: join(home, "tty"), programmings: 0 };
  const arrival = join(board.drive, "firmware.hex");
  const flash = join(home, "flash.hex");
  const cleanUps = [];
  const whenFinished = (cleanUp) => cleanUps.push(cleanUp);
  let running = { port: "", unplug: async () => [] };
  let isBusy = false;
  const timer = setInterval(async () => {
    if (isBusy || !existsSync(arrival) || !readFileSync(arrival, "latin1").includes(":00000001FF")) return;
    isBusy = true;
    board.programmings++;
    await running.unplug();
    copyFileSync(arrival, flash);
    running = await bootOnPty(flash, whenFinished);
    rmSync(board.port, { force: true });
    symlinkSync(running.port, board.port);
    rmSync(arrival);
    isBusy = false;
  }, 50);
  onTestFinished(async () => {
    clearInterval(timer);
    for (const cleanUp of cleanUps) await cleanUp();
  });
  return board;
}
