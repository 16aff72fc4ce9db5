import { board } from "@solder-os/board";
import { defaultNetwork } from "@solder-os/board/network";
import { lastFault, reset, resetReason } from "@solder-os/board/system";
import { defaultUpdater } from "@solder-os/board/update";
import { Watchdog } from "@solder-os/drivers";
import { tdbInternalTopology } from "@solder-os/kvstore";
import { syncTime } from "@solder-os/netsocket";
import { sleep, Ticker } from "@solder-os/timer";
import { mbedTls } from "@solder-os/tls";
import { UpdateError } from "@solder-os/update";
import { periodMs, server, timeServer } from "#solder/config";
import { Releases } from "./releases.js";
import roots from "./root.pem";

/** Well above the longest that the core stalls, which is for two sectors' erasing. */
const WATCHDOG_MS = 10_000;
/** A new image that runs, but does not reach the server in this time, is given up. */
const TRIAL_MS = 300_000;

const watchdog = new Watchdog(board.watchdog());
watchdog.start(WATCHDOG_MS);
new Ticker(() => watchdog.kick()).start(1000);

const store = tdbInternalTopology(board.flash(), { formatIfInvalid: true });
const starts = Number.parseInt(new TextDecoder().decode(store.get("starts") ?? Uint8Array.of(0x30)), 10) + 1;
store.set("starts", `${starts}`);

const updater = defaultUpdater({ store });
const { version, lastUpdate } = updater;
console.log(`Start ${starts}: version ${version}, after a reset by ${resetReason}`);
if (lastUpdate) console.log(`The update to ${lastUpdate.version} is ${lastUpdate.outcome}`);
if (lastFault) console.log(`The last run ended with: ${lastFault}`);
setTimeout(() => updater.isConfirmed || reset(), TRIAL_MS);

const network = defaultNetwork();
const random = board.random();
network.tls = mbedTls({ roots, random: (bytes) => random.fill(bytes) });
const releases = new Releases(network, server);
/** The version that has been tried, or refused. */
let known = lastUpdate?.version;

async function lookForUpdate(): Promise<void> {
  if (network.state === "disconnected") await network.connect();
  await syncTime(network, timeServer);
  const latest = await releases.latest();
  // This image has now shown that it can fetch its successor.
  if (!updater.isConfirmed) console.log(`Confirming ${version}`);
  updater.confirm();
  if (latest === version || latest === known) return;
  try {
    await updater.stage((offset) => releases.read(latest, offset), { id: latest });
  } catch (error) {
    if (error instanceof UpdateError) known = latest;
    throw error;
  }
  console.log(`Restarting into ${latest}`);
  reset();
}

for (;;) {
  await lookForUpdate().catch((error) => console.log(`No update: ${error.message}`));
  await sleep(periodMs);
}
