import { decodeMessage, encodeMessage, RecordType, Resolver } from "../src/index.js";

export const [FIRST, SECOND] = ["192.0.2.53", "192.0.2.54"];

export const address = (name, data, ttl = 60) => ({
  name,
  type: data.includes(":") ? RecordType.AAAA : RecordType.A,
  ttl,
  data,
});
export const alias = (name, data, ttl = 60) => ({ name, type: RecordType.CNAME, ttl, data });
export function soa(ttl, minimum) {
  const data = {
    primary: "ns.test",
    mailbox: "root.test",
    serial: 1,
    refresh: 1,
    retry: 1,
    expire: 1,
    minimum,
  };
  return { name: "test", type: RecordType.SOA, ttl, data };
}

/** A resolver whose queries pile up in `sent`, for the test to answer. It keeps time with the standard timers. */
export function fakeNetwork(options = {}) {
  const sent = [];
  let lastId = 0;
  const transport = {
    accepts: (server) => server.startsWith("192."),
    randomId: () => ++lastId,
    send(server, protocol, bytes, listener) {
      const { id, questions, additionals } = decodeMessage(bytes);
      const query = {
        server,
        protocol,
        ...questions[0],
        hasEdns: additionals.length > 0,
        atMs: performance.now(),
        isOpen: true,
        deliver: (message) => query.isOpen && listener.onMessage(message),
        reply: (message) =>
          query.deliver(
            encodeMessage({ id, questions, ...message, flags: { qr: true, ra: true, ...message.flags } }),
          ),
        answer: (...answers) => query.reply({ answers }),
        fail: (reason) => listener.onError(reason),
      };
      sent.push(query);
      return {
        close() {
          query.isOpen = false;
        },
      };
    },
  };
  return { sent, resolver: new Resolver({ transport, servers: [FIRST, SECOND], ...options }) };
}
