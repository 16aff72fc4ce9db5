import { decodeMessage, encodeMessage, formatData, RecordType } from "@solder-os/dns";

const signature = { typeCovered: 1, algorithm: 13, labels: 2, originalTtl: 60, keyTag: 9, signer: "test" };
const times = { expiration: 4_107_542_400, inception: 951_782_400 };
const bytes = encodeMessage({
  answers: [
    { name: "a.test", type: RecordType.TXT, data: ["é"] },
    {
      name: "a.test",
      type: RecordType.HTTPS,
      data: { priority: 1, target: ".", alpn: ["h2"], ipv6Hints: ["0::1"] },
    },
    { name: "a.test", type: RecordType.RRSIG, data: { ...signature, ...times, signature: Uint8Array.of(1) } },
    { name: "a.test", type: RecordType.NSEC, data: { next: "b\\.c.test", types: [257, 1] } },
  ],
});
for (const record of decodeMessage(bytes).answers) console.log(`${record.name} ${formatData(record)}`);
