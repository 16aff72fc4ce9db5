import { dirname, join } from "node:path";
import type { Plugin } from "esbuild";
import type { Settings } from "./config/settings.js";

/** A model's time would race ahead of the host's sockets. So while the network is in use, each step is waited out. */
const OF_HOST = `
  import { defaultNetwork } from "@solder-os/board/network";
  export { defaultNetwork };
  const STEP_MS = 2;
  const never = new Int32Array(new SharedArrayBuffer(4));
  let steps;
  defaultNetwork().onChange((state) => {
    clearInterval(steps);
    if (state !== "disconnected") steps = setInterval(() => Atomics.wait(never, 0, 0, STEP_MS), STEP_MS);
  });`;

/** Also takes Mbed's spellings: "PA_9", "P0_4", "ARDUINO_UNO_D1", and "NC" for none. */
function pinOf(name: unknown): string | undefined {
  if (typeof name !== "string" || name === "NC") return undefined;
  return name
    .replace(/^ARDUINO_UNO_/, "")
    .replace(/^(P[A-Z])_(?=\d+$)/, "$1")
    .replace(/^(P\d)_(?=\d+$)/, "$1.");
}

/** The function of `@solder-os/board/interfaces` to call, and its arguments after the board. */
function openerOf(settings: Settings): [name: string, ...args: unknown[]] | undefined {
  const option = (name: string): unknown => settings.get(`defaultNetwork.${name}`).value;
  const type = option("type");
  if (type === "ethernet") return ["openEthernet", { hostname: option("hostname") }];
  if (type === "mesh") return undefined;
  const [tx, rx, rts, cts] = ["Tx", "Rx", "Rts", "Cts"].map((signal) => pinOf(option(type + signal)));
  const wiring = { tx, rx, rts, cts, baudRate: option(`${type}BaudRate`) };
  if (type === "wifi") {
    const [ssid, password, security] = ["Ssid", "Password", "Security"].map((name) => option(type + name));
    if (ssid === undefined) return ["openWifi", wiring];
    // Mbed's files often keep a password that they do not use.
    return ["openWifi", wiring, { ssid, password: security === "none" ? undefined : password, security }];
  }
  const names = ["Apn", "Username", "Password", "SimPin", "Operator"];
  const [apn, username, password, simPin, operator] = names.map((name) => option(type + name));
  return ["openCellular", wiring, { apn, username, password, simPin, operator }];
}

function sourceOf([name, ...args]: [string, ...unknown[]]): string {
  return `
    import { board } from "@solder-os/board";
    import { ${name} } from "@solder-os/board/interfaces";
    let network;
    export function defaultNetwork() {
      network ??= ${name}(board, ${args.map((each) => JSON.stringify(each)).join(", ")});
      return network;
    }`;
}

/** Swaps in a board's `@solder-os/board/network`. */
export function networkModule(entry: string, settings: Settings, usesHostNetwork: boolean): Plugin {
  const file = join(dirname(entry), "solder.network.js");
  return {
    name: "solder-network",
    setup(bundler) {
      bundler.onResolve({ filter: /^@solder-os\/board\/network$/ }, ({ importer, pluginData }) => {
        // The second is a lookup on behalf of the first.
        if (importer === file || pluginData !== undefined) return undefined;
        if (usesHostNetwork || openerOf(settings)) return { path: file, sideEffects: usesHostNetwork };
        const text =
          'the default network cannot be "mesh". Set "defaultNetwork.type" to "ethernet", "wifi" or "cellular"';
        return { errors: [{ text }] };
      });
      bundler.onLoad({ filter: /solder\.network\.js$/ }, ({ path }) => {
        if (path !== file) return undefined;
        const opener = usesHostNetwork ? undefined : openerOf(settings);
        return { contents: opener ? sourceOf(opener) : OF_HOST };
      });
    },
  };
}
