import { execFile } from "node:child_process";
import { BuildError } from "./error.js";

/** How to install a tool on each system. */
export interface Installer {
  readonly linux: string;
  readonly darwin: string;
  readonly other: string;
}

export const ARM_TOOLCHAIN: Installer = {
  linux: "sudo apt-get install gcc-arm-none-eabi libnewlib-arm-none-eabi (on Debian and Ubuntu)",
  darwin: "brew install --cask gcc-arm-embedded",
  other: "the Arm GNU Toolchain for arm-none-eabi, from developer.arm.com",
};

export const QEMU: Installer = {
  linux: "sudo apt-get install qemu-system-arm (on Debian and Ubuntu)",
  darwin: "brew install qemu",
  other: "QEMU, from qemu.org",
};

export const GDB: Installer = {
  linux: "sudo apt-get install gdb-multiarch (on Debian and Ubuntu)",
  darwin: ARM_TOOLCHAIN.darwin,
  other: ARM_TOOLCHAIN.other,
};

export function howToInstall(installer: Installer): string {
  const { platform } = process;
  return platform === "linux" || platform === "darwin" ? installer[platform] : installer.other;
}

/** What a program prints when it succeeds, on either stream. Undefined if it is missing or fails. */
export function ask(command: string, args: readonly string[]): Promise<string | undefined> {
  return new Promise((resolve) => {
    execFile(command, args, { timeout: 30_000 }, (error, stdout, stderr) =>
      resolve(error === null ? stdout + stderr : undefined),
    );
  });
}

export function missingTool(name: string, installer: Installer): BuildError {
  const isForFirmware = installer === ARM_TOOLCHAIN || installer === QEMU;
  return new BuildError(
    "MISSING_TOOL",
    `${name} was not found. Install it, and make sure that it is on the PATH:\n  ${howToInstall(installer)}` +
      (isForFirmware ? '\nTo run the app without it, use "--target node".' : ""),
  );
}

/** Runs one of the Arm toolchain's programs, such as "gcc", and resolves with its standard output. */
export function runArmTool(tool: string, args: string[], folder: string, input = ""): Promise<string> {
  const command = `arm-none-eabi-${tool}`;
  // The linker's messages are read, so they must not be translated.
  const options = { cwd: folder, env: { ...process.env, LC_ALL: "C" }, maxBuffer: 256 * 1024 * 1024 };
  return new Promise((resolve, reject) => {
    const child = execFile(command, args, options, (error, stdout, stderr) => {
      if (error === null) resolve(stdout);
      else if (error.code === "ENOENT") reject(missingTool(command, ARM_TOOLCHAIN));
      else reject(new BuildError("TOOL_FAILED", `${command} failed:\n${stderr.trimEnd() || error.message}`));
    });
    // A tool that ends early says why by itself.
    child.stdin?.on("error", () => {}).end(input);
  });
}
