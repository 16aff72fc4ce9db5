import { TlsSocket } from "../tls-socket.js";
import { assertCode, type Plan } from "./rig.js";
import { echo } from "./stream.js";

export function tlsCases(plan: Plan): void {
  plan.should("TLSSOCKET_HANDSHAKE_INVALID", (bench) => {
    const to = { host: bench.rig.strangerHost, port: bench.rig.tlsPorts.discard };
    return assertCode("AUTH_FAILURE", () => bench.stream("TLS").connect(to));
  });

  plan.should("TLSSOCKET_NO_CERT", (bench) => {
    const socket = bench.keep(new TlsSocket(bench.rig.network));
    return assertCode("AUTH_FAILURE", () => socket.connect(bench.service("TLS", "discard")));
  });

  plan.should("TLSSOCKET_SEND_CLOSED", async (bench) => {
    const socket = await bench.connected("TLS", "echo");
    socket.close();
    await assertCode("NO_SOCKET", () => socket.send("12345"));
  });

  plan.should("TLSSOCKET_SEND_UNCONNECTED", async (bench) => {
    const socket = bench.stream("TLS");
    await assertCode("NO_CONNECTION", () => socket.send("12345"));
    await socket.connect(bench.service("TLS", "echo"));
  });

  plan.should("TLSSOCKET_SIMULTANEOUS_TEST", async (bench) => {
    async function task(): Promise<void> {
      const socket = await bench.connected("TLS", "echo");
      for (let length = 1; length <= 100; length++) await echo(bench, socket, [length]);
    }
    await Promise.all([task(), task()]);
  });
}
