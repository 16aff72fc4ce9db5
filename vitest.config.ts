import { defineConfig } from "vitest/config";

// Tests run gcc and QEMU, so the limits only catch a hang.
const limitMs = 300_000;

export default defineConfig({
  test: {
    include: ["{packages,examples}/*/test/**/*.test.ts", "scripts/test/*.test.js"],
    // Or the tests would fill the user's cache of builds.
    env: { SOLDER_CACHE: "off" },
    maxWorkers: 2,
    maxConcurrency: 2,
    testTimeout: limitMs,
    hookTimeout: limitMs,
  },
});
