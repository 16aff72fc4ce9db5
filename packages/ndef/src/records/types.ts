import type { RecordType } from "../record.js";

// The TNFs are numbers here because a bundler keeps every object that reads a property of `Tnf`.
export const TEXT: Required<RecordType> = { tnf: 1, name: "T" };
export const URI: Required<RecordType> = { tnf: 1, name: "U" };
export const SMART_POSTER: Required<RecordType> = { tnf: 1, name: "Sp" };
export const HANDOVER_REQUEST: Required<RecordType> = { tnf: 1, name: "Hr" };
export const HANDOVER_SELECT: Required<RecordType> = { tnf: 1, name: "Hs" };
export const HANDOVER_CARRIER: Required<RecordType> = { tnf: 1, name: "Hc" };
export const DEVICE_INFO: Required<RecordType> = { tnf: 1, name: "Di" };
export const WIFI: Required<RecordType> = { tnf: 2, name: "application/vnd.wfa.wsc" };
export const BLUETOOTH: Required<RecordType> = { tnf: 2, name: "application/vnd.bluetooth.ep.oob" };
export const BLUETOOTH_LE: Required<RecordType> = { tnf: 2, name: "application/vnd.bluetooth.le.oob" };
export const ANDROID_APP: Required<RecordType> = { tnf: 4, name: "android.com:pkg" };

/** For `hasType` and `MessageParser.on`. */
export const recordTypes = {
  text: TEXT,
  uri: URI,
  smartPoster: SMART_POSTER,
  handoverRequest: HANDOVER_REQUEST,
  handoverSelect: HANDOVER_SELECT,
  handoverCarrier: HANDOVER_CARRIER,
  deviceInfo: DEVICE_INFO,
  wifi: WIFI,
  bluetooth: BLUETOOTH,
  bluetoothLe: BLUETOOTH_LE,
  androidApp: ANDROID_APP,
} as const;
