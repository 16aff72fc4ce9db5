import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

const STATUSES = ["icmpv6", "tcp", "udp"].map((name) => `${name}.checksum.status`);
const FIELDS = [
  "frame.protocols",
  "icmpv6.type",
  "icmpv6.code",
  "data.data",
  "_ws.malformed",
  "_ws.expert.message",
  ...STATUSES,
];

/** What tshark makes of each frame of a capture, given the network's key and its contexts. */
export async function dissect(pieces, key, contexts) {
  const folder = mkdtempSync(join(tmpdir(), "solder-capture-"));
  const file = join(folder, "capture.pcap");
  writeFileSync(file, Buffer.concat(pieces));
  const options = [
    `uat:ieee802154_keys:"${key}","1","No hash"`,
    "tcp.check_checksum:TRUE",
    "udp.check_checksum:TRUE",
    ...contexts.map((prefix, id) => `6lowpan.context${id}:${prefix}`),
  ];
  const args = [
    ...[
      "-n",
      "-r",
      file,
      "-T",
      "fields",
      "-d",
      "udp.port==5000-5001,data",
      "-d",
      "udp.port==61616-61617,data",
    ],
    ...["--disable-protocol", "zbee_nwk", "--disable-protocol", "zbee_nwk_gp", "--disable-protocol", "lwm"],
    ...options.flatMap((option) => ["-o", option]),
    ...FIELDS.flatMap((field) => ["-e", field]),
  ];
  try {
    const { stdout } = await promisify(execFile)("tshark", args, { maxBuffer: 1 << 28 });
    return stdout
      .split("\n")
      .slice(0, -1)
      .map((line) => {
        const [protocols, type, code, data, malformed, remark, ...statuses] = line.split("\t");
        const hasBadChecksum = statuses.join().split(",").includes("0");
        return {
          protocols: protocols.split(":"),
          icmp: `${type}/${code}`,
          data: data.split(",").at(-1),
          remark,
          isFaulty: malformed !== "" || hasBadChecksum,
        };
      });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
