import { connect } from "node:net";
import type { DnsExchange, DnsListener } from "@solder-os/dns-port";
import type { ServerAddress } from "../server.js";

/** RFC 1035, section 4.2.2. */
export function sendOverTcp(server: ServerAddress, query: Uint8Array, listener: DnsListener): DnsExchange {
  const socket = connect({ host: server.address, port: server.port, noDelay: true });
  let isOpen = true;
  let received = Buffer.alloc(0);

  function close(): void {
    isOpen = false;
    socket.destroy();
  }

  function fail(reason: string): void {
    if (!isOpen) return;
    close();
    listener.onError(reason);
  }

  socket.on("error", (error: NodeJS.ErrnoException) => fail(error.code ?? error.message));
  socket.on("close", () => fail("the connection was closed"));
  socket.on("data", (chunk) => {
    received = Buffer.concat([received, chunk]);
    while (isOpen && received.length >= 2 && received.length >= 2 + received.readUInt16BE(0)) {
      const end = 2 + received.readUInt16BE(0);
      const message = new Uint8Array(received.subarray(2, end));
      received = received.subarray(end);
      listener.onMessage(message);
    }
  });
  socket.write(Buffer.concat([Uint8Array.of(query.length >> 8, query.length), query]));
  return { close };
}
