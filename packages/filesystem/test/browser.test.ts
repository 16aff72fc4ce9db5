// @needs chromium
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { chromiumCommand } from "../../../scripts/suite/chromium.js";
import { scratch } from "./rig.js";

const imports = Object.fromEntries(
  ["filesystem", "blockdevice", "kvstore-port", "hal"].map((name) => [
    `@solder-os/${name}`,
    new URL(`../../${name}/dist/index.js`, import.meta.url),
  ]),
);

const page = `<!doctype html><meta charset="utf-8"><script type="importmap">${JSON.stringify({ imports })}</script>
<body><script type="module">
import { HeapBlockDevice } from "@solder-os/blockdevice";
import { Files, formatFat, formatLittlefs, mount } from "@solder-os/filesystem";
document.body.textContent = JSON.stringify([formatLittlefs, formatFat].map((format) => {
  const device = new HeapBlockDevice({ size: 65536, eraseSize: 512 });
  format(device);
  new Files(mount(device)).writeFileSync("/Café.txt", "☕".repeat(999));
  const files = new Files(mount(device));
  return [files.volume.description, ...files.readdirSync("/"), files.readFileSync("/Café.txt", "utf8").length];
}));
</script>`;

it("runs the built package in Chromium", () => {
  const folder = scratch();
  const file = join(folder, "index.html");
  writeFileSync(file, page);
  const [chromium, ...common] = chromiumCommand(join(folder, "profile"), "MAP * ~NOTFOUND");
  const flags = [...common, "--allow-file-access-from-files", "--dump-dom", pathToFileURL(file).href];
  const { stdout } = spawnSync(chromium, flags, { encoding: "utf8", timeout: 200_000 });
  expect(stdout).toContain('<body>[["littlefs 2.1","Café.txt",999],["FAT12","Café.txt",999]]');
});
