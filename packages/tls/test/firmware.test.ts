// @needs mbedtls openssl stunnel inetd iproute2 dnsmasq
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { skipUnlessSampled } from "../../../scripts/suite/sample.js";
import { build } from "../../build/dist/index.js";
import { folderWith } from "../../build/test/harness.js";
import { startQemu } from "../../build/test/on-tap.js";
import { LINUX, makeNamespace, until, WITH_NAMESPACES } from "../../netstack/test/namespace.js";

const PLAN_CASES = 17;

describe("netstack as firmware in QEMU", WITH_NAMESPACES, () => {
  test.for([
    ["Node", "1.3"],
    ["Node", "1.2"],
    ["OpenSSL", "1.3"],
    ["OpenSSL", "1.2"],
  ])("passes every TLS case against %s, in TLS %s", async ([peer, version], context) => {
    if (peer !== "Node" || version !== "1.3") skipUnlessSampled(context, { oneIn: 6, orChanged: [] });
    const entry = join(import.meta.dirname, "firmware/main.ts");
    const app = await build({ entry, target: "mps2-an386", out: folderWith(), onWarning() {} });
    const namespace = await makeNamespace();
    onTestFinished(namespace.stop);
    await Promise.all([namespace.startDnsmasq(), namespace.startInetd()]);
    const peers = namespace.start(
      process.execPath,
      join(import.meta.dirname, "firmware/peers.js"),
      LINUX.ipv4,
      peer,
      version,
    );
    await until("the servers", () => peers.log.includes("ready") || peers.exitCode !== null);
    expect(peers.log).toBe("ready\n");

    const qemu = startQemu(namespace, app);
    await qemu.waitFor(/^done/m, 500);
    const lines = qemu.log.trim().split(/\s*\n/);
    expect(lines.filter((line) => !line.startsWith("passed: "))).toEqual(["done"]);
    expect(lines.filter((line) => line.includes("TLSSOCKET_"))).toHaveLength(PLAN_CASES);
    expect(lines.some((line) => line.includes("refuses an altered record"))).toBe(peer === "Node");
  });
});
