// Usage: npm run bench, in this package's folder, after a build.
// Times the codec beside dns-packet, and uncached lookups beside node:dns. Fails where a ratio is below its goal.
import assert from "node:assert/strict";
import { Resolver } from "node:dns/promises";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import packet from "dns-packet";
import { decodeMessage, ednsRecord, encodeMessage, RecordType } from "../dist/index.js";
import { createResolver } from "../dist/node/index.js";
import { startNsd } from "../test/nsd.js";

const { A, AAAA, CNAME, NS } = RecordType;
const record = (name, type, ttl, data) => ({ name: `${name}example.test.`, type, ttl, data });

/** A reply of 181 bytes: two aliases, two addresses, two name servers with their glue, and EDNS. */
const bytes = Buffer.from(
  encodeMessage({
    id: 4099,
    flags: { qr: true, aa: true, rd: true },
    questions: [{ name: "www.example.test.", type: A }],
    answers: [
      record("www.", CNAME, 300, "www.cdn.example.test."),
      record("www.cdn.", CNAME, 120, "edge7.cdn.example.test."),
      record("edge7.cdn.", A, 60, "192.0.2.10"),
      record("edge7.cdn.", A, 60, "192.0.2.11"),
    ],
    authorities: [record("", NS, 3600, "ns1.example.test."), record("", NS, 3600, "ns2.example.test.")],
    additionals: [
      record("ns1.", A, 3600, "192.0.2.53"),
      record("ns2.", A, 3600, "198.51.100.53"),
      record("ns2.", AAAA, 3600, "2001:db8::53"),
      ednsRecord(),
    ],
  }),
);

if (process.env.SOLDER_REFERENCE) {
  const cases = JSON.parse(readFileSync(join(process.env.SOLDER_REFERENCE, "dns/cases.json"), "utf8"));
  const { hex } = cases.find(({ name }) => name === "cname-chain");
  assert.equal(bytes.toString("hex"), hex, "the reply must be the very bytes that NSD sent");
}

/** The two take turns, and each keeps its best round, which leaves out what other programs cost. */
async function compare(name, goal, rounds, count, ...contenders) {
  const best = [Infinity, Infinity];
  for (let round = 0; round < rounds; round++) {
    for (const [index, run] of contenders.entries()) {
      const startMs = performance.now();
      await run(count);
      best[index] = Math.min(best[index], ((performance.now() - startMs) * 1000) / count);
    }
  }
  const [ours, peer] = best;
  console.log(
    `${name}: ${ours.toFixed(2)} µs against ${peer.toFixed(2)}, ${(peer / ours).toFixed(2)} times as fast (goal ${goal})`,
  );
  if (peer / ours < goal) process.exitCode = 1;
}

const repeat = (action) => (count) => {
  let last;
  for (let index = 0; index < count; index++) last = action();
  assert.ok(last);
};

const [ourMessage, theirMessage] = [decodeMessage(bytes), packet.decode(bytes)];
assert.deepEqual(packet.decode(Buffer.from(encodeMessage(ourMessage))), theirMessage);
await compare(
  "decode",
  3,
  200,
  1000,
  repeat(() => decodeMessage(bytes)),
  repeat(() => packet.decode(bytes)),
);
await compare(
  "encode",
  2,
  200,
  1000,
  repeat(() => encodeMessage(ourMessage)),
  repeat(() => packet.encode(theirMessage)),
);

let serial = 0;

/** Every name is new, so no cache helps. */
const lookUpMany = (lookUp, width) => (count) => {
  const end = serial + count;
  async function work() {
    while (serial < end) assert.equal((await lookUp(`h${serial++}.any.test`)).length, 1);
  }
  return Promise.all(Array.from({ length: width }, work));
};

const nsd = await startNsd(["*.any A 192.0.2.1"]);
try {
  const ours = createResolver({ servers: [nsd.server] });
  const theirs = new Resolver();
  theirs.setServers([nsd.server]);
  for (const width of [1, 64]) {
    const runs = [(name) => ours.lookup(name, { family: 4 }), (name) => theirs.resolve4(name)];
    await compare(`lookups, ${width} at a time`, 0.8, 20, 2000, ...runs.map((run) => lookUpMany(run, width)));
  }
} finally {
  await nsd.stop();
}
