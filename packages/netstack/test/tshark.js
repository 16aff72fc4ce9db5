import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

const CHECKS = ["ip", "tcp", "udp"].flatMap((name) => ["-o", `${name}.check_checksum:TRUE`]);
// The data of these is noise, which tshark would take for the protocol of a random port, or guess at.
const OPAQUE = ["tcp", "udp"].flatMap((name) => [
  "-d",
  `${name}.port==7-19,data`,
  "-d",
  `${name}.port==5000-5009,data`,
]);
const STATUSES = ["ip", "icmp", "icmpv6", "igmp", "tcp", "udp"].map((name) => `${name}.checksum.status`);
const FIELDS = [
  "eth.src",
  "frame.protocols",
  "icmpv6.type",
  "_ws.malformed",
  "_ws.expert.severity",
  ...STATUSES,
];
const ERROR_SEVERITY = "8388608";
const BAD_CHECKSUM = "0";

/** What tshark makes of each frame of a capture. */
export async function dissect(pieces) {
  const folder = mkdtempSync(join(tmpdir(), "solder-capture-"));
  const file = join(folder, "capture.pcap");
  writeFileSync(file, Buffer.concat(pieces));
  const args = [
    "-n",
    "-r",
    file,
    ...CHECKS,
    ...OPAQUE,
    "-T",
    "fields",
    ...FIELDS.flatMap((field) => ["-e", field]),
  ];
  try {
    const { stdout } = await promisify(execFile)("tshark", args, { maxBuffer: 1 << 28 });
    return stdout
      .split("\n")
      .slice(0, -1)
      .map((line) => {
        const [source, protocols, icmpv6Type, malformed, severities, ...statuses] = line.split("\t");
        const hasBadChecksum = statuses.join().split(",").includes(BAD_CHECKSUM);
        const isFaulty = malformed !== "" || severities.includes(ERROR_SEVERITY) || hasBadChecksum;
        return { source, protocols: protocols.split(":"), icmpv6Type, isFaulty };
      });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
