// Written by "solder config --write". Change solder.json, and run that again.
/** The broker's name, which its certificate must have */
export declare const broker: string;
/** The broker's port for TLS */
export declare const brokerPort: number;
/** An SNTP server */
export declare const timeServer: string;
/** The time between two reports */
export declare const periodMs: number;
export declare const defaultNetwork: {
  /** What defaultNetwork() opens on a board */
  readonly type: "ethernet" | "wifi" | "cellular" | "mesh";
  /** What the DHCP server is asked to call the board, on Ethernet */
  readonly hostname: string | undefined;
  /** The Wi-Fi network to join */
  readonly wifiSsid: string | undefined;
  /** Its password */
  readonly wifiPassword: string | undefined;
  /** The weakest that will do. Unset, it is wpa2 with a password, and none without */
  readonly wifiSecurity: "none" | "wep" | "wpa" | "wpa/wpa2" | "wpa2" | "wpa2/wpa3" | "wpa3" | undefined;
  /** The access point name */
  readonly cellularApn: string | undefined;
  /** For a network that asks */
  readonly cellularUsername: string | undefined;
  /** For a network that asks */
  readonly cellularPassword: string | undefined;
  /** The SIM's PIN */
  readonly cellularSimPin: string | undefined;
  /** The country and network codes, such as 26201. Unset, the modem chooses */
  readonly cellularOperator: string | undefined;
  /** A leaf forwards nothing */
  readonly meshRole: "router" | "leaf";
  /** The radio's channel */
  readonly meshChannel: number;
  /** The network's PAN ID */
  readonly meshPanId: number;
  /** With none, anyone in range can read the network and join it */
  readonly meshSecurity: "key" | "none";
  /** The network's key, as 32 hexadecimal digits */
  readonly meshKey: string | undefined;
  /** The number by which frames name that key */
  readonly meshKeyIndex: number;
  /** The start of two erased sectors of flash, which keep the frame counter through resets */
  readonly meshCounterAddress: number | undefined;
  /** The board's pin that sends to the module */
  readonly wifiTx: string;
  /** The board's pin that receives from it */
  readonly wifiRx: string;
  /** The board's RTS pin, if it is wired */
  readonly wifiRts: string | undefined;
  /** The board's CTS pin, if it is wired */
  readonly wifiCts: string | undefined;
  /** The module's baud rate */
  readonly wifiBaudRate: number;
  /** The board's pin that sends to the module */
  readonly cellularTx: string;
  /** The board's pin that receives from it */
  readonly cellularRx: string;
  /** The board's RTS pin, if it is wired */
  readonly cellularRts: string | undefined;
  /** The board's CTS pin, if it is wired */
  readonly cellularCts: string | undefined;
  /** The module's baud rate */
  readonly cellularBaudRate: number;
};
export declare const tls: {
  /** Links TLS 1.2 */
  readonly version12: boolean;
  /** Links TLS 1.3 */
  readonly version13: boolean;
  /** Links RSA, for certificates with keys of up to 4,096 bits */
  readonly rsa: boolean;
  /** Links the curve P-384, SHA-384, SHA-512 and the suites with AES-256 */
  readonly p384: boolean;
  /** Links pre-shared keys */
  readonly preSharedKeys: boolean;
  /** Links the resumption of sessions */
  readonly resumption: boolean;
  /** What all connections together take of C's malloc, in firmware */
  readonly memoryBytes: number;
  /** The longest record that a connection takes. A server may send 16,384 */
  readonly receiveRecordBytes: number;
  /** The longest record that a connection sends. It must hold the client's certificates */
  readonly sendRecordBytes: number;
};
export declare const platform: {
  /** The baud rate of the board's console */
  readonly consoleBaudRate: number;
};
export declare const storage: {
  /** Which topology openTopology opens */
  readonly storageType: "TDB_INTERNAL" | "TDB_EXTERNAL" | "TDB_EXTERNAL_NO_RBP" | "FILESYSTEM";
  /** The store's name in paths */
  readonly defaultKv: string | undefined;
  /** Where the store in the chip's flash starts */
  readonly internalBaseAddress: number | undefined;
  /** The size of TDB_INTERNAL's store */
  readonly internalSize: number | undefined;
  /** The size of the rollback store */
  readonly rbpInternalSize: number | undefined;
  /** How many keys a rollback store of no set size must hold */
  readonly rbpNumberOfEntries: number | undefined;
  /** Where the store on the block device starts */
  readonly externalBaseAddress: number | undefined;
  /** The size of the store on the block device */
  readonly externalSize: number | undefined;
  /** The format that openStorage mounts. The default is FAT on a card, and littlefs on flash */
  readonly filesystem: "default" | "FAT" | "LITTLE";
  /** Which of the app's block devices holds the store */
  readonly blockdevice: "default" | "QSPIF" | "SPIF" | "OSPIF" | "DATAFLASH" | "SD" | "other";
  /** Where the app's paths have FILESYSTEM's volume */
  readonly mountPoint: string | undefined;
  /** The folder of FILESYSTEM's store */
  readonly folderPath: string | undefined;
};
export declare const nordic: {
  /** The source of the 32.768 kHz clock. Unset, it is the crystal if the board has one */
  readonly lfClockSource: "crystal" | "rc" | "synthesized" | undefined;
  /** Whether an nRF52 locks debuggers out. Only erasing the whole chip undoes it */
  readonly lockDebugPort: boolean;
  /** The bytes in each of an nRF52 serial port's two DMA buffers */
  readonly uartDmaSize: number;
  /** The bytes in an nRF52 serial port's receive queue. It is raised to uartDmaSize */
  readonly uartFifoSize: number;
};
export declare const target: {
  readonly name: string;
  /** The app's address, if that is not the start of flash. */
  readonly appStart: number | undefined;
  /** With updates: the end of the bootloader's areas in flash, and the address of what it leaves in RAM. */
  readonly slotsEnd: number | undefined;
  readonly handOver: number | undefined;
};
