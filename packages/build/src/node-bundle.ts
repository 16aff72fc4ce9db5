import { sourceFiles } from "@solder-os/compiler";
import { build, formatMessages, type Message } from "esbuild";
import { BuildError } from "./error.js";
import { solderPackages } from "./solder-packages.js";
import type { NodeTarget } from "./targets/target.js";

/** An ES module has no `require`, which a bundled CommonJS dependency needs for Node's own modules. */
const PROVIDE_REQUIRE =
  'globalThis.require ??= (await import("node:module")).createRequire(import.meta.url);';

export async function bundleForNode(entry: string, target: NodeTarget, file: string): Promise<void> {
  try {
    await build({
      entryPoints: [entry],
      outfile: file,
      bundle: true,
      platform: "node",
      format: "esm",
      target: "node20",
      keepNames: true,
      sourcemap: "inline",
      banner: { js: PROVIDE_REQUIRE },
      plugins: [solderPackages(entry, target), sourceFiles],
      logLevel: "silent",
    });
  } catch (error) {
    if (!(error instanceof Error && "errors" in error)) throw error;
    // The notes advise on esbuild's options, which are not the user's to set.
    const messages = (error.errors as Message[]).map((message) => ({ ...message, notes: [] }));
    const reports = await formatMessages(messages, { kind: "error", color: false });
    throw new BuildError("BUNDLE_FAILED", `the app cannot be bundled.\n${reports.join("").trimEnd()}`);
  }
}
