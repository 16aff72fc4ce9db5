import type { BaseSocket } from "./base.js";

/** The open sockets of one kind. A handler may open and close them while they are being polled. */
export class Slots<Socket extends BaseSocket> {
  readonly all: (Socket | undefined)[] = [];

  constructor(count: number) {
    for (let index = 0; index < count; index++) this.all.push(undefined);
  }

  get isFull(): boolean {
    return !this.all.includes(undefined);
  }

  add(socket: Socket): Socket {
    this.all[this.all.indexOf(undefined)] = socket;
    return socket;
  }

  remove(socket: Socket): void {
    const index = this.all.indexOf(socket);
    if (index >= 0) this.all[index] = undefined;
  }

  poll(): void {
    for (const socket of this.all) socket?.poll();
  }
}
