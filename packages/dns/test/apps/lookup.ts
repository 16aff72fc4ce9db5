import { Resolver } from "@solder-os/dns";

/** www is an alias of a.www, which has the address 192.0.2.1. Both point at the question. */
const ALIAS = [0xc0, 12, 0, 5, 0, 1, 0, 0, 0, 60, 0, 4, 1, 97, 0xc0, 12];
const ADDRESS = [1, 97, 0xc0, 12, 0, 1, 0, 1, 0, 0, 0, 30, 0, 4, 192, 0, 2, 1];
const OPT_BYTES = 11;

let queries = 0;
const resolver = new Resolver({
  servers: ["192.0.2.53"],
  transport: {
    accepts: () => true,
    randomId: () => 7,
    send(_server, _protocol, query, listener) {
      const reply = Uint8Array.from([...query.subarray(0, -OPT_BYTES), ...ALIAS, ...ADDRESS]);
      reply.set([0x81, 0x80, 0, 1, 0, 2, 0, 0, 0, 0], 2);
      // The first query is lost.
      const timer = setTimeout(() => listener.onMessage(reply), ++queries === 1 ? 60_000 : 1);
      return { close: () => clearTimeout(timer) };
    },
  },
});

for (const host of ["www.test", "WWW.test"]) {
  const [{ address, ttl }] = await resolver.lookup(host, { family: 4 });
  console.log(`${address} for ${ttl} s, after ${queries} queries`);
}
