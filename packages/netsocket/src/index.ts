export type {
  AccessPoint,
  LinkState,
  NetworkSettings,
  PacketInfo,
  SocketOption,
  Stagger,
  StaticAddress,
  WifiSecurity,
} from "@solder-os/netsocket-port";
export { type Destination, SocketAddress } from "./address.js";
export type { WaitOptions } from "./deadline.js";
export { NetError, type NetErrorCode } from "./error.js";
export { NetworkInterface, type NetworkInterfaceOptions } from "./interface.js";
export { InterfaceSet } from "./interface-set.js";
export type { Socket } from "./socket.js";
export type { StreamSocket } from "./stream-socket.js";
export { TcpSocket } from "./tcp-socket.js";
export { type TlsOptions, TlsSocket } from "./tls-socket.js";
export {
  type Datagram,
  type Received,
  type ReceiveOptions,
  type SendOptions,
  UdpSocket,
} from "./udp-socket.js";
export { type JoinOptions, WifiInterface, type WifiNetwork } from "./wifi-interface.js";
