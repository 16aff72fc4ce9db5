import { networkInterfaces } from "node:os";
import { NetStatus, type SocketOption } from "@solder-os/netsocket-port";
import { detailOf, statusOf } from "./status.js";

/** What the stack keeps of each socket. */
export interface SocketTable {
  isUp: boolean;
  readonly open: Set<HostSocket>;
  readonly limit: number;
}

/** The default size of each queue. */
export const QUEUE_BYTES = 256 * 1024;

/** Node's sockets are made at first use, so options are kept here until then. */
export abstract class HostSocket {
  detail = "";
  protected readonly table: SocketTable;
  protected isClosed = false;
  #options: Partial<Record<SocketOption, number>> = {};
  #device: string | undefined;
  #handler: (() => void) | undefined;

  constructor(table: SocketTable) {
    this.table = table;
    table.open.add(this);
  }

  /** Undefined for an option that this kind of socket lacks. */
  protected abstract defaultOf(option: SocketOption): number | undefined;
  /** Hands the options to Node's sockets, and throws what Node throws. */
  protected abstract applyOptions(): void;
  protected abstract get isInUse(): boolean;
  protected abstract release(): void;
  /** The link has gone down. */
  abstract cut(): void;

  setHandler(handler: () => void): void {
    this.#handler = handler;
  }

  /** Node has no SO_BINDTODEVICE, so this chooses the interface's address. */
  bindToDevice(interfaceName: string): number {
    if (this.isInUse) return this.refuse(NetStatus.parameter, "the socket is in use already");
    const names = Object.keys(networkInterfaces());
    if (!names.includes(interfaceName))
      return this.refuse(NetStatus.parameter, `there are only ${names.join(", ")}`);
    this.#device = interfaceName;
    return NetStatus.ok;
  }

  setOption(option: SocketOption, value: number): number {
    if (this.defaultOf(option) === undefined) return NetStatus.unsupported;
    if (value === 0 && option.endsWith("Bytes"))
      return this.refuse(NetStatus.parameter, "a queue cannot be empty");
    const earlier = this.#options;
    this.#options = { ...earlier, [option]: value };
    try {
      this.applyOptions();
      return NetStatus.ok;
    } catch (error) {
      this.#options = earlier;
      return this.failWith(error as Error, NetStatus.parameter);
    }
  }

  getOption(option: SocketOption): number {
    const standard = this.defaultOf(option);
    return standard === undefined ? NetStatus.unsupported : (this.#options[option] ?? standard);
  }

  close(): void {
    this.isClosed = true;
    this.#handler = undefined;
    this.table.open.delete(this);
    this.release();
  }

  protected get isOnDevice(): boolean {
    return this.#device !== undefined;
  }

  /** Undefined if there is no device, or it has no address of that family. */
  protected deviceAddress(family: 4 | 6): string | undefined {
    if (this.#device === undefined) return undefined;
    const found = networkInterfaces()[this.#device]?.find((each) => each.family === `IPv${family}`);
    return found?.scopeid ? `${found.address}%${this.#device}` : found?.address;
  }

  protected notify(): void {
    this.#handler?.();
  }

  protected refuse(status: number, detail: string): number {
    this.detail = detail;
    return status;
  }

  protected refuseForLink(): number {
    return this.refuse(NetStatus.noConnection, "the interface is not connected");
  }

  protected failWith(error: NodeJS.ErrnoException, otherwise: number = NetStatus.deviceError): number {
    return this.refuse(statusOf(error, otherwise), detailOf(error));
  }
}

export const familyOf = (address: string): 4 | 6 => (address.includes(":") ? 6 : 4);
