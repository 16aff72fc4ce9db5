import { defineConfig } from "vitest/config";

// Tests run gcc and QEMU, so the limits only catch a hang.
const limitMs = 300_000;

/** These share their processes, in which the compiler is then warm and the runtime already compiled. */
const compiling = [
  "packages/{build,compiler}/test/*.test.ts",
  "packages/*/test/**/{firmware,qemu}.test.ts",
  "examples/*/test/*.test.ts",
];
const others = ["packages/*/test/**/*.test.ts", "scripts/test/*.test.js"];

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: "compiling", include: compiling, isolate: false } },
      { extends: true, test: { name: "others", include: others, exclude: compiling } },
    ],
    // Loaded by Node, which is quicker than through Vite.
    server: { deps: { external: [/\/packages\/(build|compiler)\/dist\//] } },
    // Or the tests would fill the user's cache of builds.
    env: { SOLDER_CACHE: "off" },
    unstubEnvs: true,
    // The compiler makes much short-lived garbage.
    execArgv: ["--max-semi-space-size=64"],
    maxWorkers: 2,
    maxConcurrency: 2,
    testTimeout: limitMs,
    hookTimeout: limitMs,
  },
});
