import type { Destination } from "./address.js";
import type { WaitOptions } from "./deadline.js";
import type { NetworkInterface } from "./interface.js";
import type { StreamSocket } from "./stream-socket.js";
import { TcpSocket } from "./tcp-socket.js";
import { type TlsOptions, TlsSocket } from "./tls-socket.js";

async function connectOrClose(
  socket: StreamSocket,
  to: Destination,
  options: WaitOptions | undefined,
): Promise<void> {
  try {
    await socket.connect(to, options);
  } catch (error) {
    socket.close();
    throw error;
  }
}

/** Gives a socket that is connected. If that fails, none is left open. */
export async function openTcp(
  network: NetworkInterface,
  to: Destination,
  options?: WaitOptions,
): Promise<TcpSocket> {
  const socket = new TcpSocket(network);
  await connectOrClose(socket, to, options);
  return socket;
}

/** The same, with TLS. */
export async function openTls(
  network: NetworkInterface,
  to: Destination,
  options?: WaitOptions & TlsOptions,
): Promise<TlsSocket> {
  const socket = new TlsSocket(network, options);
  await connectOrClose(socket, to, options);
  return socket;
}
