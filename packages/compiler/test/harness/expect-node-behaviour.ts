import { expect } from "vitest";
import { difference } from "./difference.js";
import { inTemporaryFolder } from "./folders.js";
import { type BuildOptions, buildForHost, runOnHost } from "./host.js";
import { runInNode } from "./node.js";
import type { Program } from "./programs.js";
import { runInQemu } from "./qemu.js";

/** Runs the program without and then with collector stress. */
export async function expectSameOnHost(program: Program, options: BuildOptions): Promise<void> {
  const expected = await runInNode(program);
  await inTemporaryFolder(async (folder) => {
    const executable = await buildForHost(program, folder, options);
    for (const stress of program.isLarge ? [false] : [false, true]) {
      const actual = await runOnHost(program, executable, { stress });
      const label = `${program.entry}${stress ? " under stress" : ""}`;
      expect(difference(program, expected, actual), label).toBeUndefined();
    }
  });
}

export async function expectSameInQemu(program: Program, target: string): Promise<void> {
  const expected = await runInNode(program);
  const actual = await runInQemu(program, target);
  expect(difference(program, expected, actual), program.entry).toBeUndefined();
}
