// What `defaultNetwork()` is made of on a board. An image holds only the kind that it opens.

import { Random, Serial } from "@solder-os/drivers";
import type { Board, SerialSettings } from "@solder-os/hal";
import { CellularModem, EspModem } from "@solder-os/modem";
import {
  CellularInterface,
  type CellularInterfaceOptions,
  EthernetInterface,
  type EthernetInterfaceOptions,
  NetError,
  WifiInterface,
  type WifiNetwork,
} from "@solder-os/netsocket";
import { IpStack } from "@solder-os/netstack";

export interface ModuleWiring extends SerialSettings {
  /** Defaults to 115200. */
  readonly baudRate?: number;
}

/** With no RTS, the buffer must hold the longest burst that a module sends. */
const BURST_BYTES = 4096;

function openSerial(board: Board, wiring: ModuleWiring): Serial {
  const receiveBufferSize = wiring.rts === undefined ? BURST_BYTES : undefined;
  return new Serial(board.serial(wiring), { baudRate: wiring.baudRate, receiveBufferSize });
}

function openStack(board: Board): IpStack {
  const random = board.random();
  return new IpStack({ random: (bytes) => random.fill(bytes) });
}

/** The board's Ethernet, on an IP stack with the default pools. */
export function openEthernet(board: Board, options?: EthernetInterfaceOptions): EthernetInterface {
  if (!board.has("ethernet")) {
    const advice = 'set "defaultNetwork.type" to "wifi" or "cellular" in solder.json';
    throw new NetError("UNSUPPORTED", `${board.name} has no Ethernet: ${advice}`);
  }
  return new EthernetInterface(openStack(board), board.ethernet(), options);
}

/** An ESP32 or ESP8266 with the AT firmware. With no `network`, call `join` in place of `connect`. */
export function openWifi(board: Board, wiring: ModuleWiring, network?: WifiNetwork): WifiInterface {
  const random = new Random(board.random());
  const wifi = new WifiInterface(
    new EspModem(openSerial(board, wiring), { randomId: () => random.below(0x1_0000) }),
  );
  if (network !== undefined) wifi.setCredentials(network);
  return wifi;
}

/** A cellular module, on an IP stack with the default pools. */
export function openCellular(
  board: Board,
  wiring: ModuleWiring,
  options?: CellularInterfaceOptions,
): CellularInterface {
  return new CellularInterface(openStack(board), new CellularModem(openSerial(board, wiring)), options);
}
