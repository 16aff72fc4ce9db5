// @needs mbedtls chrony openssl iproute2 dnsmasq renode
import { generateKeyPairSync } from "node:crypto";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { build } from "../../../packages/build/dist/index.js";
import { folderWith } from "../../../packages/build/test/harness.js";
import { startChrony, startRenode, startWatched } from "../../../packages/build/test/on-tap.js";
import { WITH_RENODE } from "../../../packages/build/test/renode/harness.js";
import { makeNamespace, WITH_NAMESPACES } from "../../../packages/netstack/test/namespace.js";
import { certify } from "../../../packages/tls/test/authority.js";
import { skipUnlessSampled } from "../../../scripts/suite/sample.js";
import example from "../solder.json";

const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
const LAST_LINE_OF_START = "const network = defaultNetwork();";

/** The example with the test's names, as that version, which also runs `extra` once it has started. */
function copyExample(root, version, extra = "") {
  const names = { server: "https://echo.test/lamp", timeServer: "echo.test", periodMs: 500 };
  const folder = folderWith({
    "signing-key.pem": privateKey.export({ type: "sec1", format: "pem" }),
    "solder.json": {
      ...example,
      update: { ...example.update, version },
      target_overrides: { "*": { ...example.target_overrides["*"], ...names } },
    },
  });
  for (const name of ["src", "package.json", "node_modules"])
    cpSync(join(import.meta.dirname, "..", name), join(folder, name), { recursive: true });
  writeFileSync(join(folder, "src/root.pem"), root);
  const entry = join(folder, "src/main.ts");
  const source = readFileSync(entry, "utf8");
  writeFileSync(entry, source.replace(LAST_LINE_OF_START, `${extra}\n${LAST_LINE_OF_START}`));
  return entry;
}

describe("on the F429 in Renode", WITH_NAMESPACES, () => {
  test("it takes version 2, rolls back a version 3 that crashes and one that hangs, and keeps its store", {
    ...WITH_RENODE,
    timeout: 1_800_000,
  }, async (context) => {
    // build's tests of updates do the same at each commit, with small programs and no network.
    skipUnlessSampled(context, { oneIn: 30, orChanged: [] });
    const namespace = await makeNamespace();
    onTestFinished(namespace.stop);
    const root = certify(namespace.folder, "root").cert;
    certify(namespace.folder, "server", { signer: "root", names: "DNS:echo.test" });
    const server = startWatched(namespace, process.execPath, join(import.meta.dirname, "server.js"));
    await Promise.all([namespace.startDnsmasq(), startChrony(namespace), server.waitFor(/ready/)]);

    async function publish(version, extra) {
      const entry = copyExample(root, version, extra);
      const { update } = await build({ entry, target: "nucleo-f429zi", out: folderWith(), onWarning() {} });
      cpSync(update.file, join(namespace.folder, `${version}.bin`));
      writeFileSync(join(namespace.folder, "latest"), `${version}\n`);
    }

    await publish("2.0.0", 'console.log("This is new");');
    const board = startRenode(namespace, copyExample(root, "1.0.0"));
    await board.waitFor(/Confirming 2.0.0/, 600);
    await publish("3.0.0", 'if (starts > 0) throw new Error("a slip in version 3");');
    await board.waitFor(/3.0.0 is rolled-back/, 600);
    await publish("3.0.1", "while (starts > 0);");
    await board.waitFor(/3.0.1 is rolled-back\s+This is new/, 600);

    expect(board.log.match(/^(Start|The |This|Confirming|Restarting).*/gm)).toEqual([
      "Start 1: version 1.0.0, after a reset by power-on",
      "Restarting into 2.0.0",
      "Start 2: version 2.0.0, after a reset by software",
      "The update to 2.0.0 is testing",
      "This is new",
      "Confirming 2.0.0",
      "Restarting into 3.0.0",
      "Start 3: version 3.0.0, after a reset by software",
      "The update to 3.0.0 is testing",
      "Start 4: version 2.0.0, after a reset by fault",
      "The update to 3.0.0 is rolled-back",
      "The last run ended with: Uncaught Error: a slip in version 3",
      "This is new",
      "Restarting into 3.0.1",
      "Start 5: version 3.0.1, after a reset by software",
      "The update to 3.0.1 is testing",
      "Start 6: version 2.0.0, after a reset by watchdog",
      "The update to 3.0.1 is rolled-back",
      "This is new",
    ]);
    expect(server.log).toMatch(/2.0.0.bin from 0\n2.0.0.bin from [1-9]\d{4,}\n3.0.0/);
  });
});
