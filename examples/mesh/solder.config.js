// Written by "solder config --write". Change solder.json, and run that again.
export const role = "router";
export const key = "00112233445566778899aabbccddeeff";
export const periodMs = 5000;
export const defaultNetwork = {
  type: "ethernet",
  hostname: undefined,
  wifiSsid: undefined,
  wifiPassword: undefined,
  wifiSecurity: undefined,
  cellularApn: undefined,
  cellularUsername: undefined,
  cellularPassword: undefined,
  cellularSimPin: undefined,
  cellularOperator: undefined,
  meshRole: "router",
  meshChannel: 26,
  meshPanId: 43981,
  meshSecurity: "key",
  meshKey: undefined,
  meshKeyIndex: 1,
  meshCounterAddress: undefined,
  wifiTx: "D1",
  wifiRx: "D0",
  wifiRts: undefined,
  wifiCts: undefined,
  wifiBaudRate: 115200,
  cellularTx: "D1",
  cellularRx: "D0",
  cellularRts: undefined,
  cellularCts: undefined,
  cellularBaudRate: 115200,
};
export const tls = {
  version12: true,
  version13: true,
  rsa: true,
  p384: true,
  preSharedKeys: true,
  resumption: true,
  memoryBytes: 49152,
  receiveRecordBytes: 16384,
  sendRecordBytes: 2048,
};
export const storage = {
  storageType: "TDB_INTERNAL",
  defaultKv: undefined,
  internalBaseAddress: undefined,
  internalSize: undefined,
  rbpInternalSize: undefined,
  rbpNumberOfEntries: undefined,
  externalBaseAddress: undefined,
  externalSize: undefined,
  filesystem: "default",
  blockdevice: "default",
  mountPoint: undefined,
  folderPath: undefined,
};
export const platform = {
  consoleBaudRate: 115200,
};
export const nordic = {
  lfClockSource: undefined,
  lockDebugPort: false,
  uartDmaSize: 32,
  uartFifoSize: 64,
};
export const target = {
  name: "node",
  appStart: undefined,
};
