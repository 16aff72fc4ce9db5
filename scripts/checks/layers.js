// Who may depend on whom: app → subsystem → port ← implementation.

const ports = ["hal", "nfc-port", "dns-port", "netsocket-port", "kvstore-port"];
const targets = ["targets-cortex-m", "targets-stm32", "targets-nrf5x", "targets-mps2", "targets-node"];

/** @type {Record<string, string[]>} */
const subsystems = {
  events: ["hal"],
  timer: ["hal"],
  drivers: ["hal", "events", "timer"],
  ndef: [],
  nfc: ["nfc-port", "hal", "ndef", "events", "timer", "drivers"],
  dns: ["dns-port"],
  netsocket: ["netsocket-port", "dns-port", "hal", "dns", "events", "timer"],
  kvstore: ["kvstore-port"],
  mqtt: ["hal", "kvstore-port"],
  http: ["hal", "events"],
  update: ["kvstore-port"],
};

/** @type {Record<string, string[]>} */
const implementations = {
  "targets-cortex-m": ["hal"],
  "targets-stm32": ["hal", "targets-cortex-m"],
  "targets-nrf5x": ["hal", "targets-cortex-m"],
  "targets-mps2": ["hal", "netsocket-port", "targets-cortex-m"],
  "targets-node": ports,
  netstack: ["netsocket-port", "hal"],
  // The AT parser and the ring of bytes are in `drivers`.
  modem: ["netsocket-port", "hal", "drivers"],
  tls: ["netsocket-port", "hal", "foreign"],
  // It is a link of `netstack`, and takes its cipher from the Mbed TLS that `tls` carries.
  mesh: ["netsocket-port", "hal", "netsocket", "netstack", "foreign", "tls"],
  blockdevice: ["kvstore-port", "hal"],
  filesystem: ["kvstore-port"],
};

/** @type {Record<string, string[]>} */
const mayImport = {
  ...Object.fromEntries(ports.map((port) => [port, []])),
  ...subsystems,
  ...implementations,
  // It puts the default network, the default updater and the bootloader together.
  board: [...ports, ...targets, "blockdevice", "update", "dns", "drivers", "modem", "netsocket", "netstack"],
  sim: ports,
  testing: [],
  compiler: [],
  foreign: [],
  build: [...ports, "compiler", "foreign", "sim", "targets-cortex-m", "testing", "update"],
};

/** What a secondary entry, such as `src/sim/`, may import besides. */
const entryMayImport = new Map([
  ["sim", "sim"],
  ["conformance", "testing"],
]);

/**
 * Folders that compose an app from a subsystem and an implementation of its port.
 * @type {Record<string, { folders: string[], imports: string } | undefined>}
 */
const composers = {
  kvstore: { folders: ["node", "cli"], imports: "blockdevice" },
};

/** @param {string} name */
export function hasLayer(name) {
  return Object.hasOwn(mayImport, name);
}

/**
 * Whether the package's main entry must run without Node.
 * @param {string} name
 */
export function isPortable(name) {
  return ports.includes(name) || Object.hasOwn(subsystems, name);
}

/**
 * @param {string} name
 * @param {string} other
 * @param {string} entry the first folder under `src/` on the way to the importing file
 */
export function allowsImport(name, other, entry) {
  if (composers[name]?.imports === other) return composers[name].folders.includes(entry);
  return mayImport[name].includes(other) || entryMayImport.get(entry) === other;
}

/**
 * @param {string} name
 * @param {string} other
 */
export function allowsDependency(name, other) {
  // `build` lends its own copies of the packages to an app that has installed none.
  if (name === "build" || mayImport[name].includes(other)) return true;
  if (composesWith(name, other)) return true;
  return !isSelfContained(name) && [...entryMayImport.values()].includes(other);
}

/**
 * Whether the package may use the other only outside its main entry.
 * @param {string} name
 * @param {string} other
 */
export function composesWith(name, other) {
  return composers[name]?.imports === other;
}

/**
 * Whether installing the package must bring nothing but its port.
 * @param {string} name
 */
export function isSelfContained(name) {
  return ["ndef", "dns", "dns-port"].includes(name);
}
