import { NetError, type NetworkInterface, TcpSocket } from "@solder-os/netsocket";

/** A client that is silent for so long makes way for the next. */
const PATIENCE_MS = 30_000;
const CR = 0x0d;
const LF = 0x0a;

/** Serves one client at a time. */
export async function serve(
  network: NetworkInterface,
  port: number,
  handle: (socket: TcpSocket) => Promise<void>,
): Promise<void> {
  using listener = new TcpSocket(network);
  await listener.bind(port);
  await listener.listen(1);
  for (;;) {
    using socket = await listener.accept();
    socket.timeout = PATIENCE_MS;
    try {
      await handle(socket);
    } catch (error) {
      if (!(error instanceof NetError)) throw error;
      console.log(`Port ${port}: ${error.message}`);
    }
  }
}

/** Reads up to the empty line that ends an HTTP request's head. */
export async function readRequest(socket: TcpSocket): Promise<void> {
  let last = 0;
  for await (const chunk of socket.chunks(128)) {
    for (const byte of chunk) {
      if (byte === LF && last === LF) return;
      if (byte !== CR) last = byte;
    }
  }
}
