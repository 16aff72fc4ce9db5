// @needs firmware
// Solder as someone outside this repository gets it. Other makers' packages come from the configured registry.
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { packTarballs } from "../release/tarballs.js";
import { root } from "../setup/host.js";
import { onlyIf } from "../suite/conditions.js";
import { temporaryTree } from "./temporary-tree.js";

const GREETING = (board) => `Hello from ${board}\nBlinked 3 times\n`;
const INSTALL_LIMIT_MS = 1_200_000;

/** Nothing of the checkout, or of the npm that runs the tests, shows through, but for the build's cache. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|NODE_PATH|VITEST)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
  TURBO_CACHE_DIR: resolve(root, process.env.TURBO_CACHE_DIR ?? ".turbo/cache"),
};

async function run(cwd, program, ...args) {
  const { stdout } = await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 });
  return stdout.replaceAll("\r\n", "\n");
}

const install = (cwd, ...packages) =>
  run(cwd, "npm", "install", "--prefix", cwd, "--prefer-offline", "--no-audit", ...packages);

describe("from tarballs", () => {
  let folder;
  let tarballs;
  const tarballOf = (name) =>
    tarballs.find((path) => basename(path).replace(/-\d+\..*/, "") === `solder-os-${name}`);

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "solder-test-"));
    tarballs = packTarballs(join(folder, "packages"));
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test(
    "solder init writes an app that runs and passes its test, also on a target from another package",
    async () => {
      const cwd = temporaryTree({});
      await install(cwd, ...tarballs, ...packTarballs(join(folder, "port"), "./examples/custom-target"));
      const solder = join(cwd, "node_modules/.bin/solder");
      const app = join(cwd, "my äpp");
      await run(cwd, solder, "init", app);
      // It must not ask the registry for our packages.
      await install(app);
      const { $schema } = JSON.parse(readFileSync(join(app, "solder.json"), "utf8"));
      expect(existsSync(join(app, $schema))).toBe(true);
      expect(await run(app, solder, "run", "src/main.ts", "--target", "qemu-stm32f405")).toBe(
        GREETING("qemu-stm32f405"),
      );
      expect(await run(app, solder, "test")).toContain("Cases: 1 passed");

      const manifest = JSON.parse(readFileSync(join(app, "package.json"), "utf8"));
      for (const [name, range] of Object.entries({ ...manifest.dependencies, ...manifest.devDependencies })) {
        if (!name.startsWith("@solder-os/")) continue;
        expect(range).toBe(
          `^${JSON.parse(readFileSync(join(cwd, "node_modules", name, "package.json"))).version}`,
        );
      }
      manifest.dependencies["solder-target-lm3s6965"] = "*";
      writeFileSync(join(app, "package.json"), JSON.stringify(manifest));
      expect(await run(app, solder, "run", "src/main.ts", "--target", "qemu-lm3s6965")).toBe(
        GREETING("qemu-lm3s6965"),
      );
    },
    INSTALL_LIMIT_MS,
  );

  test.each([
    {
      name: "ndef",
      brings: ["ndef"],
      use: "lib.decodeUri(lib.decodeMessage(Uint8Array.of(0xd1, 1, 4, 0x55, 4, 0x61, 0x2e, 0x62))[0])",
      gives: "https://a.b",
    },
    {
      name: "dns",
      brings: ["dns", "dns-port"],
      use: 'lib.decodeMessage(lib.encodeMessage({ id: 7, questions: [{ name: "a.b.", type: 1 }] })).questions[0].name',
      gives: "a.b.",
    },
  ])("$name installs alone, and works by import and require", async ({ name, brings, use, gives }) => {
    const cwd = temporaryTree({
      "import.mjs": `import * as lib from "@solder-os/${name}"; console.log(${use});`,
      "require.cjs": `const lib = require("@solder-os/${name}"); console.log(${use});`,
    });
    await install(cwd, "--offline", ...brings.map(tarballOf));
    expect(readdirSync(join(cwd, "node_modules")).filter((entry) => !entry.startsWith("."))).toEqual([
      "@solder-os",
    ]);
    for (const file of ["import.mjs", "require.cjs"])
      expect(await run(cwd, process.execPath, file)).toBe(`${gives}\n`);
  });
});

/** A repository of the files as they are now, committed or not, so that the build's cache holds what it builds. */
async function snapshot() {
  const repository = temporaryTree({});
  const paths = await run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const path of paths.split("\0")) {
    if (path !== "" && existsSync(join(root, path))) cpSync(join(root, path), join(repository, path));
  }
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  await run(repository, "git", "init");
  await run(repository, "git", "add", "--all");
  await run(repository, "git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "-m", "snapshot");
  return repository;
}

test(
  "npm install of the git repository gives a solder command that works",
  onlyIf(existsSync(join(root, ".git")), "a git checkout"),
  async () => {
    const cwd = temporaryTree({});
    await install(cwd, `git+${pathToFileURL(await snapshot())}`);
    const solder = join(cwd, "node_modules/.bin/solder");
    await run(cwd, solder, "init", "app");
    expect(await run(cwd, solder, "run", "app/src/main.ts", "--target", "qemu-stm32f405")).toBe(
      GREETING("qemu-stm32f405"),
    );
  },
  INSTALL_LIMIT_MS,
);
