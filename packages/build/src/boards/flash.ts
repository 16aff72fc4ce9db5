import { execFile } from "node:child_process";
import { copyFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { App } from "../build.js";
import { BuildError } from "../error.js";
import { inScratchFolder } from "../scratch-folder.js";
import type { CortexMTarget, Target } from "../targets/target.js";
import { requireSigned } from "../update/report.js";
import { checkDrive, copyToDrive, formatFor, hasLabel, listDrives } from "./drive.js";
import { findProbe, PROBE_TOOL_NAMES, type Probe } from "./probe-tools.js";

export const FLASH_METHODS = ["drive", ...PROBE_TOOL_NAMES] as const;

export interface FlashOptions {
  /** Defaults to the board's drive if it is mounted, or else to the first tool that is installed. */
  readonly via?: (typeof FLASH_METHODS)[number];
  /** The folder where the board's USB drive is mounted. */
  readonly drive?: string;
  /** Chooses among several probes. */
  readonly probe?: string;
  /** Erases all of the chip first, which unlocks it. It takes a probe. */
  readonly recover?: boolean;
}

export interface Image {
  readonly target: CortexMTarget;
  /** The path of its file in this format. */
  fileAs(extension: string): string;
}

const TOOL_TIMEOUT_MS = 300_000;

export function requireChip(target: Target): CortexMTarget {
  if (target.platform === "cortex-m") return target;
  throw new BuildError(
    "BAD_TARGET",
    `${target.name} has no firmware. Choose a board that "solder targets" lists.`,
  );
}

export function imageOf(app: App): Image {
  requireSigned(app.update);
  return {
    target: requireChip(app.target),
    fileAs(extension) {
      if (extension === ".bin" && app.needsBootloader) {
        const problem =
          "this drive writes from the start of flash, and would put the app over its bootloader.";
        throw new BuildError("BAD_BOARD", `${problem} Use a probe's tool, with --via.`);
      }
      return join(dirname(app.file), `firmware${extension}`);
    },
  };
}

function runTool(name: string, args: string[], cwd: string, advice: string): Promise<void> {
  return new Promise((resolve, reject) => {
    execFile(name, args, { cwd, timeout: TOOL_TIMEOUT_MS }, (error, stdout, stderr) => {
      if (error === null) return resolve();
      const said = (stdout + stderr).trim() || error.message;
      reject(
        new BuildError(
          "FLASH_FAILED",
          `${name} could not program the board. Is it plugged in?${advice}\n${said}`,
        ),
      );
    });
  });
}

const RECOVERY_ADVICE = ' If the chip is locked, "solder flash --recover" erases all of it, and unlocks it.';

function recoveryOf({ name, programmer }: CortexMTarget): string {
  if (programmer?.recover !== undefined) return programmer.recover;
  throw new BuildError(
    "BAD_BOARD",
    `${name} has no "programmer.recover" in its solder.json. Leave out --recover.`,
  );
}

/** OpenOCD evaluates a file's name as Tcl, so the tools are given a copy with a plain one. */
export async function flashWithProbe(
  image: Image,
  { tool, selection }: Probe,
  recover = false,
): Promise<void> {
  const recovery = recover ? recoveryOf(image.target) : undefined;
  const advice = image.target.programmer?.recover && !recover ? RECOVERY_ADVICE : "";
  const hexFile = image.fileAs(".hex");
  return inScratchFolder(async (folder) => {
    await copyFile(hexFile, join(folder, "firmware.hex"));
    for (const args of tool.program(selection, "firmware.hex", recovery))
      await runTool(tool.name, args, folder, advice);
  });
}

async function findDrive({ programmer }: CortexMTarget): Promise<string | undefined> {
  const label = programmer?.drive;
  const found = label === undefined ? [] : (await listDrives()).filter((drive) => hasLabel(drive, label));
  if (found.length <= 1) return found[0]?.folder;
  const folders = found.map(({ folder }) => folder).join(", ");
  throw new BuildError("BAD_BOARD", `several boards are plugged in. Choose a drive with --drive: ${folders}`);
}

function noDrive({ name, programmer }: CortexMTarget): string {
  const problem = programmer?.drive
    ? `no drive named ${programmer.drive} is mounted`
    : `${name} names no drive`;
  return `${problem}. Plug the board in, or give its drive's folder with --drive.`;
}

/** Programs the board and starts it. Resolves with the drive's folder or the tool's name. */
export async function flash(image: Image, { via, drive, probe, recover }: FlashOptions): Promise<string> {
  const { target } = image;
  if (recover && (via === "drive" || drive !== undefined))
    throw new BuildError("BAD_BOARD", "a drive cannot unlock a chip. Use --recover with a probe's tool.");
  if (recover) recoveryOf(target);
  const wantsProbe = probe !== undefined || recover === true;
  const mayCopy = via === "drive" || (via === undefined && (drive !== undefined || !wantsProbe));
  const folder = mayCopy ? (drive ?? (await findDrive(target))) : undefined;
  if (folder !== undefined) {
    await checkDrive(folder);
    await copyToDrive(image.fileAs(await formatFor(folder)), folder);
    return folder;
  }
  if (via === "drive") throw new BuildError("BAD_BOARD", noDrive(target));
  try {
    const found = await findProbe(target, via, probe);
    await flashWithProbe(image, found, recover);
    return found.tool.name;
  } catch (error) {
    if (!mayCopy || !(error instanceof BuildError)) throw error;
    throw new BuildError(error.code, `${noDrive(target)}\nAs for a probe: ${error.message}`);
  }
}
