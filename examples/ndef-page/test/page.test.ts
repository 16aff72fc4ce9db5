// @needs chromium
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { folderWith } from "../../../packages/build/test/harness.js";
import { chromiumCommand } from "../../../scripts/suite/chromium.js";

const page = readFileSync(new URL("../index.html", import.meta.url), "utf8");

/** Takes what the page shows at first and after each input, and leaves only that in the document. */
const visitor = `<script type="module">
  const shown = [records.textContent];
  for (hex.value of ["D1 01 08 55", "no hex"]) {
    hex.dispatchEvent(new Event("input"));
    shown.push(records.textContent);
  }
  document.body.textContent = JSON.stringify(shown);
</script>`;

test("shows the records in Chromium, and says what is wrong with bad input", () => {
  const folder = folderWith({ "index.html": page.replace("</body>", `${visitor}</body>`) });
  const entry = fileURLToPath(new URL("../src/page.ts", import.meta.url));
  buildSync({ entryPoints: [entry], bundle: true, outdir: join(folder, "build") });

  const [chromium, ...flags] = chromiumCommand(join(folder, "profile"), "MAP * ~NOTFOUND");
  const address = pathToFileURL(join(folder, "index.html")).href;
  const document = execFileSync(chromium, [...flags, "--dump-dom", address], { stdio: "pipe" }).toString();
  const [first, cutShort, notHex] = JSON.parse(/<body>(\[.*\])/s.exec(document)[1]);

  expect(JSON.parse(first)).toMatchObject([
    { kind: "uri", uri: "https://example.com" },
    { kind: "text", text: "Café", language: "fr" },
  ]);
  expect(cutShort).toMatch(/^NdefError: .*needs 8 bytes/);
  expect(notHex).toBe("SyntaxError: expected pairs of hex digits");
});
