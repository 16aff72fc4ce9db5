// Firmware in an emulator, on the tap device of a namespace that `makeNamespace` has made.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { LINUX } from "../../netstack/test/namespace.js";
import { machineArguments } from "../src/emulator.js";
import { findRenode } from "../src/renode/program.js";

const SOLDER = join(import.meta.dirname, "../bin/solder.js");
const TO_TAP = `emulation CreateSwitch "switch"
emulation CreateTap "tap0" "tap" true
connector Connect host.tap switch
connector Connect sysbus.ethernet switch
`;
const CHRONY = [
  "-d",
  "-x",
  "-u",
  "root",
  "local stratum 8",
  `allow ${LINUX.ipv4}/24`,
  "cmdport 0",
  "bindcmdaddress /",
  "pidfile chrony.pid",
];

/** Its standard output gathers in `log` too, and `waitFor` gives a match in that. */
export function startWatched(namespace, ...command) {
  const child = namespace.start(...command);
  child.stdout.setEncoding("utf8").on("data", (text) => {
    child.log += text;
  });
  let hasEnded = false;
  void child.ended.then(() => {
    hasEnded = true;
  });
  async function waitFor(pattern, limitS = 100) {
    for (const endMs = Date.now() + limitS * 1000; !pattern.test(child.log); await setTimeout(25)) {
      if (hasEnded || Date.now() > endMs) throw new Error(`no ${pattern} in:\n${child.log}`);
    }
    return pattern.exec(child.log);
  }
  return Object.assign(child, { waitFor });
}

export async function startChrony(namespace) {
  await startWatched(namespace, "chronyd", ...CHRONY).waitFor(/Disabled control/);
}

export function startQemu(namespace, app) {
  const machine = machineArguments(app.target, app, { backend: "tap,ifname=tap0,script=no,downscript=no" });
  return startWatched(namespace, "qemu-system-arm", ...machine, "-serial", "stdio");
}

/** Writes a script for Renode beside the entry. */
export function startRenode(namespace, entry, target = "nucleo-f429zi") {
  writeFileSync(entry.replace(/\.ts$/, ".resc"), TO_TAP);
  const variables = [
    `SOLDER_RENODE=${findRenode().command}`,
    `SOLDER_CACHE=${process.env.SOLDER_CACHE ?? ""}`,
  ];
  return startWatched(
    namespace,
    "env",
    ...variables,
    process.execPath,
    SOLDER,
    "run",
    entry,
    "-t",
    target,
    "--renode",
  );
}
