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

type Option = (name: string) => unknown;

/** The function of `@solder-os/board/interfaces` to call, and its arguments after the board. */
function openerOf(option: Option): [name: string, ...args: unknown[]] {
  const type = option("type");
  if (type === "ethernet") return ["openEthernet", { hostname: option("hostname") }];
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

function moduleOf(imports: string, opening: string): string {
  return `
    import { board } from "@solder-os/board";
    ${imports};
    let network;
    export function defaultNetwork() {
      network ??= ${opening};
      return network;
    }`;
}

function problemOfMesh(option: Option): string | undefined {
  const key = option("meshKey");
  if (option("meshSecurity") === "none")
    return key === undefined
      ? undefined
      : '"defaultNetwork.meshKey" is set, but "meshSecurity" is "none". Remove one';
  if (typeof key !== "string" || !/^[\da-f]{32}$/i.test(key))
    return 'a mesh needs "defaultNetwork.meshKey", of 32 hexadecimal digits. For an open network, set "defaultNetwork.meshSecurity" to "none"';
  if (option("meshCounterAddress") !== undefined) return undefined;
  return 'a mesh with a key needs "defaultNetwork.meshCounterAddress": the start of two sectors of flash that nothing else uses';
}

function meshOf(option: Option): string {
  const names = ["Role", "Channel", "PanId", "Key", "KeyIndex", "CounterAddress"];
  const [role, channel, panId, key, keyIndex, address] = names.map((name) =>
    JSON.stringify(option(`mesh${name}`)),
  );
  const counters = `flashCounters(board.flash(), ${address})`;
  const security =
    key === undefined ? '"none"' : `{ key: ${key}, keyIndex: ${keyIndex}, counters: ${counters} }`;
  return moduleOf(
    'import { flashCounters, openMesh } from "@solder-os/mesh"',
    `openMesh(board, { role: ${role}, channel: ${channel}, panId: ${panId}, security: ${security} })`,
  );
}

function sourceOf(option: Option): string {
  if (option("type") === "mesh") return meshOf(option);
  const [name, ...args] = openerOf(option);
  return moduleOf(
    `import { ${name} } from "@solder-os/board/interfaces"`,
    `${name}(board, ${args.map((each) => JSON.stringify(each)).join(", ")})`,
  );
}

/** Swaps in a board's `@solder-os/board/network`. */
export function networkModule(entry: string, settings: Settings, usesHostNetwork: boolean): Plugin {
  const file = join(dirname(entry), "solder.network.js");
  const option: Option = (name) => settings.get(`defaultNetwork.${name}`).value;
  return {
    name: "solder-network",
    setup(bundler) {
      bundler.onResolve({ filter: /^@solder-os\/board\/network$/ }, ({ importer, pluginData }) => {
        // The second is a lookup on behalf of the first.
        if (importer === file || pluginData !== undefined) return undefined;
        const text = !usesHostNetwork && option("type") === "mesh" ? problemOfMesh(option) : undefined;
        return text === undefined ? { path: file, sideEffects: usesHostNetwork } : { errors: [{ text }] };
      });
      bundler.onLoad({ filter: /solder\.network\.js$/ }, ({ path }) => {
        if (path !== file) return undefined;
        return { contents: usesHostNetwork ? OF_HOST : sourceOf(option) };
      });
    },
  };
}
