export type { CellularCredentials, CellularPort, CellularRegistration, ModemPort } from "./cellular.js";
export { formatIpv4, parseIpv4 } from "./ipv4-text.js";
export type { LinkState, NetworkLink, NetworkSettings, StaticAddress } from "./link.js";
export type { PointToPointPort, PointToPointSettings } from "./point-to-point.js";
export type {
  DatagramPort,
  Endpoint,
  PacketInfo,
  SocketOption,
  SocketPort,
  StreamPort,
  TlsInfo,
  TlsLayer,
  TlsSettings,
} from "./socket.js";
export type { NetworkStack, Stagger } from "./stack.js";
export { NetStatus } from "./status.js";
export type { AccessPoint, WifiCredentials, WifiLink, WifiSecurity } from "./wifi.js";
