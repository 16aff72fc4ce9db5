// @needs iproute2 dnsmasq curl
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { isThorough } from "../../../scripts/suite/modes.js";
import { build } from "../../build/dist/index.js";
import { folderWith } from "../../build/test/harness.js";
import { startQemu, startWatched } from "../../build/test/on-tap.js";
import { makeNamespace, WITH_NAMESPACES } from "../../netstack/test/namespace.js";

const REQUESTS = isThorough ? 10_000 : 1000;
const HOST = join(import.meta.dirname, "firmware/host.js");
const SMALL = { inherits: "mps2-an386", flash: { size: "256K" }, ram: { size: "128K" }, stackSize: "8K" };

test(
  `in QEMU, it fetches from Node, and then answers ${REQUESTS} requests, ten at a time`,
  WITH_NAMESPACES,
  async () => {
    const folder = folderWith({ "solder.json": { targets: { small: SMALL } } });
    copyFileSync(join(import.meta.dirname, "firmware/main.js"), join(folder, "main.js"));
    const app = await build({ entry: join(folder, "main.js"), target: "small", out: join(folder, "out") });
    const namespace = await makeNamespace();
    onTestFinished(namespace.stop);
    await Promise.all([
      namespace.startDnsmasq(),
      startWatched(namespace, process.execPath, HOST).waitFor(/ready/),
    ]);
    const board = startQemu(namespace, app);
    const [, address] = await board.waitFor(/Serving on (\S+)\s/);
    expect(board.log).toContain("200 http://echo.test/big 200000, 1 2 3 ");

    const liveBytes = async () =>
      Number(await namespace.run("curl", "--disable", "--noproxy", "*", "-sS", `http://${address}/heap`));
    // The first crowd lets queues and tables grow to their size.
    await startWatched(namespace, process.execPath, HOST, address, "100").waitFor(/\{.*\}/);
    const before = await liveBytes();
    const crowd = startWatched(namespace, process.execPath, HOST, address, `${REQUESTS}`);
    const [tally] = await crowd.waitFor(/\{.*\}/, 550);
    const each = REQUESTS / 50;
    const odd = {
      slow: each,
      "long line": each,
      "long body": each,
      malformed: each,
      stalled: REQUESTS / 500,
    };
    expect(JSON.parse(tally)).toEqual({ ...odd, chunked: REQUESTS / 5, plain: REQUESTS * 0.718 });
    await expect.poll(liveBytes, { timeout: 60_000, interval: 1000 }).toBeLessThan(before + 512);
    expect(board.log).not.toMatch(/failed|Uncaught|memory|overflow/);
  },
);
