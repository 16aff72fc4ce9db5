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
export {
  CellularInterface,
  type CellularInterfaceOptions,
  type CellularNetwork,
  type PointToPointStack,
} from "./cellular-interface.js";
export type { Datagram, DatagramSocket, Received, ReceiveOptions, SendOptions } from "./datagram-socket.js";
export type { WaitOptions } from "./deadline.js";
export { openMdns } from "./dns/mdns.js";
export { NetError, type NetErrorCode } from "./error.js";
export {
  EthernetInterface,
  type EthernetInterfaceOptions,
  type EthernetStack,
} from "./ethernet-interface.js";
export { IcmpSocket, type PingOptions } from "./icmp-socket.js";
export { NetworkInterface, type NetworkInterfaceOptions } from "./interface.js";
export { InterfaceSet } from "./interface-set.js";
export { openTcp, openTls } from "./open.js";
export type { Buffers, Payload } from "./payload.js";
export { type NetworkTime, type SyncTimeOptions, syncTime } from "./sntp/sync-time.js";
export type { Socket } from "./socket.js";
export type { StreamReceiveOptions, StreamSocket } from "./stream-socket.js";
export { TcpSocket } from "./tcp-socket.js";
export { type TlsOptions, TlsSocket } from "./tls-socket.js";
export { UdpSocket } from "./udp-socket.js";
export { type JoinOptions, WifiInterface, type WifiNetwork } from "./wifi-interface.js";
