import { availableParallelism } from "node:os";
import { delimiter } from "node:path";
import { defineConfig } from "vitest/config";
import { root, serversPath } from "./scripts/setup/host.js";
import { chooseSample } from "./scripts/suite/choose-sample.js";
import { fromSource } from "./scripts/suite/from-source.js";
import { LongestFirst } from "./scripts/suite/longest-first.js";
import { testFilesByProject } from "./scripts/suite/needs.js";
import { buildsFolder } from "./scripts/suite/passes.js";

// Tests run gcc and QEMU, so the limits only catch a hang.
const limitMs = 600_000;

const files = testFilesByProject(root);

const built = {
  // Loaded by Node, which is quicker than through Vite.
  server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  env: {
    PATH: [process.env.PATH, serversPath].join(delimiter),
    SOLDER_CACHE: buildsFolder,
    // Tests' apps have no type annotations, and a check takes a second. The tests of that check turn it on.
    SOLDER_NO_CHECK: "1",
  },
};

const unit = {
  extends: true as const,
  plugins: [fromSource(root)],
  // With no PATH, a test that needs a tool and does not say so fails on every machine.
  test: { env: { PATH: "/nonexistent" } },
};

export default defineConfig({
  test: {
    projects: [
      // These share their processes, in which the compiler is then warm and the runtime already compiled.
      { extends: true, test: { ...built, name: "firmware", include: files.firmware, isolate: false } },
      { extends: true, test: { ...built, name: "integration", include: files.integration } },
      { extends: true, test: { ...built, name: "peers", include: files.peers } },
      { ...unit, test: { ...unit.test, name: "unit", include: files.unit, isolate: false } },
      { ...unit, test: { ...unit.test, name: "unit-mocking", include: files["unit-mocking"] } },
    ],
    provide: { sample: chooseSample(root, process.env) },
    sequence: { sequencer: LongestFirst },
    unstubEnvs: true,
    // The compiler makes much short-lived garbage.
    execArgv: ["--max-semi-space-size=64"],
    // One more than the cores, since many tests wait for a server or an emulator.
    maxWorkers: availableParallelism() + 1,
    maxConcurrency: 2,
    testTimeout: limitMs,
    hookTimeout: limitMs,
  },
});
