import { devNull } from "node:os";
import { isAbsolute } from "node:path";

/**
 * A program or library that comes from the system's package manager.
 * @typedef {object} Tool
 * @property {string} name
 * @property {string} need The word by which a test file asks for it, after `// @needs`.
 * @property {string[]} programs Its names or places, of which any will do. A user's PATH may lack /usr/sbin.
 * @property {string[]} args Make it print its version and succeed.
 * @property {string} [input]
 * @property {(answer: string) => boolean} [accepts]
 * @property {string} [unpacked] The Debian package to unpack into `.tools/`, since installing it could enable a service.
 * @property {string} [conda] Its package on conda-forge, to install into `.tools/NEED`. If that cannot be done, its tests skip themselves.
 * @property {Record<"apt-get" | "dnf" | "pacman" | "brew", string[]>} packages
 */

/** @type {Tool[]} */
export const firmwareTools = [
  {
    name: "the Arm compiler",
    need: "firmware",
    programs: ["arm-none-eabi-gcc"],
    args: ["--version"],
    packages: {
      "apt-get": ["gcc-arm-none-eabi"],
      dnf: ["arm-none-eabi-gcc-cs"],
      pacman: ["arm-none-eabi-gcc"],
      brew: ["gcc-arm-embedded"],
    },
  },
  {
    name: "newlib",
    need: "firmware",
    programs: ["arm-none-eabi-gcc"],
    args: ["-print-file-name=nano.specs"],
    // For a file that it cannot find, gcc succeeds and prints the bare name.
    accepts: isAbsolute,
    packages: {
      "apt-get": ["libnewlib-arm-none-eabi"],
      dnf: ["arm-none-eabi-newlib"],
      pacman: ["arm-none-eabi-newlib"],
      brew: ["gcc-arm-embedded"],
    },
  },
  {
    name: "QEMU",
    need: "firmware",
    programs: ["qemu-system-arm"],
    args: ["--version"],
    packages: {
      "apt-get": ["qemu-system-arm"],
      dnf: ["qemu-system-arm"],
      pacman: ["qemu-system-arm"],
      brew: ["qemu"],
    },
  },
];

/** @type {Tool[]} */
export const testTools = [
  {
    name: "Chromium",
    need: "chromium",
    programs: ["chromium", "chromium-browser"],
    args: ["--version"],
    packages: { "apt-get": ["chromium"], dnf: ["chromium"], pacman: ["chromium"], brew: ["chromium"] },
  },
  ...firmwareTools,
  {
    name: "gcc with AddressSanitizer and UBSan",
    need: "gcc",
    programs: ["gcc"],
    args: ["-fsanitize=address,undefined", "-x", "c", "-", "-o", devNull],
    input: "#include <stdio.h>\nint main(void) { return 0; }\n",
    packages: {
      "apt-get": ["gcc", "libc6-dev"],
      dnf: ["gcc", "libasan", "libubsan"],
      pacman: ["gcc"],
      brew: ["gcc"],
    },
  },
  {
    name: "sigrok-cli",
    need: "sigrok",
    programs: ["sigrok-cli"],
    args: ["--version"],
    packages: {
      "apt-get": ["sigrok-cli"],
      dnf: ["sigrok-cli"],
      pacman: ["sigrok-cli"],
      brew: ["sigrok-cli"],
    },
  },
  {
    name: "NSD",
    need: "nsd",
    unpacked: "nsd",
    programs: ["nsd", "/usr/sbin/nsd"],
    args: ["-v"],
    packages: { "apt-get": [], dnf: ["nsd"], pacman: ["nsd"], brew: ["nsd"] },
  },
  {
    name: "dnspython",
    need: "dnspython",
    programs: ["/usr/bin/python3", "python3"],
    args: ["-c", "import dns.message, dns.version; print(dns.version.version)"],
    packages: {
      "apt-get": ["python3-dnspython"],
      dnf: ["python3-dns"],
      pacman: ["python-dnspython"],
      brew: ["python"],
    },
  },
  {
    name: "Scapy",
    need: "scapy",
    programs: ["/usr/bin/python3", "python3"],
    args: ["-c", "import scapy; print(scapy.VERSION)"],
    packages: {
      "apt-get": ["python3-scapy"],
      dnf: ["python3-scapy"],
      pacman: ["python-scapy"],
      brew: ["scapy"],
    },
  },
  {
    name: "sfdisk",
    need: "sfdisk",
    // Installing it can upgrade util-linux, which restarts its timer.
    unpacked: "fdisk",
    programs: ["sfdisk", "/usr/sbin/sfdisk"],
    args: ["--version"],
    packages: { "apt-get": [], dnf: ["util-linux"], pacman: ["util-linux"], brew: ["util-linux"] },
  },
  {
    name: "inetd",
    need: "inetd",
    unpacked: "inetutils-inetd",
    programs: ["inetutils-inetd", "/usr/sbin/inetutils-inetd"],
    args: ["--version"],
    packages: {
      "apt-get": ["netbase"],
      dnf: ["inetutils"],
      pacman: ["inetutils"],
      brew: ["inetutils"],
    },
  },
  {
    name: "stunnel",
    need: "stunnel",
    unpacked: "stunnel4",
    programs: ["stunnel"],
    args: ["-version"],
    packages: { "apt-get": [], dnf: ["stunnel"], pacman: ["stunnel"], brew: ["stunnel"] },
  },
  {
    name: "OpenSSL",
    need: "openssl",
    programs: ["openssl"],
    args: ["version"],
    packages: { "apt-get": ["openssl"], dnf: ["openssl"], pacman: ["openssl"], brew: ["openssl"] },
  },
  {
    name: "SRecord",
    need: "srecord",
    programs: ["srec_cat"],
    args: ["-version"],
    packages: { "apt-get": ["srecord"], dnf: ["srecord"], pacman: ["srecord"], brew: ["srecord"] },
  },
  {
    name: "gdb for Arm",
    need: "gdb",
    programs: ["gdb-multiarch", "arm-none-eabi-gdb"],
    args: ["--version"],
    packages: {
      "apt-get": ["gdb-multiarch"],
      dnf: ["arm-none-eabi-gdb"],
      pacman: ["arm-none-eabi-gdb"],
      brew: ["arm-none-eabi-gdb"],
    },
  },
  {
    name: "OpenOCD",
    need: "openocd",
    programs: ["openocd"],
    args: ["--version"],
    packages: { "apt-get": ["openocd"], dnf: ["openocd"], pacman: ["openocd"], brew: ["open-ocd"] },
  },
  {
    name: "mbedhtrun",
    need: "mbedhtrun",
    programs: ["mbedhtrun"],
    args: ["--version"],
    packages: { "apt-get": ["python3-mbed-host-tests"], dnf: [], pacman: [], brew: [] },
  },
  {
    name: "dosfstools",
    need: "dosfstools",
    programs: ["mkfs.fat", "/usr/sbin/mkfs.fat"],
    args: ["--help"],
    packages: {
      "apt-get": ["dosfstools"],
      dnf: ["dosfstools"],
      pacman: ["dosfstools"],
      brew: ["dosfstools"],
    },
  },
  {
    name: "mtools",
    need: "mtools",
    programs: ["mtools"],
    args: ["--version"],
    packages: { "apt-get": ["mtools"], dnf: ["mtools"], pacman: ["mtools"], brew: ["mtools"] },
  },
  {
    name: "iproute2",
    need: "iproute2",
    programs: ["ip", "/usr/sbin/ip"],
    args: ["-V"],
    packages: { "apt-get": ["iproute2"], dnf: ["iproute"], pacman: ["iproute2"], brew: ["iproute2mac"] },
  },
  {
    name: "ping",
    need: "ping",
    programs: ["ping"],
    args: ["-V"],
    packages: { "apt-get": ["iputils-ping"], dnf: ["iputils"], pacman: ["iputils"], brew: ["inetutils"] },
  },
  {
    name: "dnsmasq",
    need: "dnsmasq",
    unpacked: "dnsmasq-base",
    programs: ["dnsmasq", "/usr/sbin/dnsmasq"],
    args: ["--version"],
    packages: { "apt-get": [], dnf: ["dnsmasq"], pacman: ["dnsmasq"], brew: ["dnsmasq"] },
  },
  {
    name: "tshark",
    need: "tshark",
    programs: ["tshark"],
    args: ["--version"],
    packages: {
      "apt-get": ["tshark"],
      dnf: ["wireshark-cli"],
      pacman: ["wireshark-cli"],
      brew: ["wireshark"],
    },
  },
  {
    name: "Python",
    need: "python",
    programs: ["python3"],
    args: ["--version"],
    packages: { "apt-get": ["python3"], dnf: ["python3"], pacman: ["python"], brew: ["python"] },
  },
  {
    name: "git",
    need: "git",
    programs: ["git"],
    args: ["--version"],
    packages: { "apt-get": ["git"], dnf: ["git"], pacman: ["git"], brew: ["git"] },
  },
  {
    name: "curl",
    need: "curl",
    programs: ["curl"],
    args: ["--version"],
    packages: { "apt-get": ["curl"], dnf: ["curl"], pacman: ["curl"], brew: ["curl"] },
  },
  {
    name: "xxHash, with its header",
    need: "xxhash",
    programs: ["sh"],
    args: ["-c", "test -f /usr/include/xxhash.h && xxhsum --version"],
    packages: {
      "apt-get": ["libxxhash-dev", "xxhash"],
      dnf: ["xxhash-devel", "xxhash"],
      pacman: ["xxhash"],
      brew: [],
    },
  },
  {
    name: "slirp",
    need: "slirp",
    unpacked: "slirp",
    // It has no option that only prints: each one starts a session.
    programs: ["which"],
    args: ["slirp-fullbolt"],
    packages: { "apt-get": [], dnf: [], pacman: [], brew: [] },
  },
  {
    name: "Mosquitto",
    need: "mosquitto",
    unpacked: "mosquitto",
    // It fails after it has printed its version.
    programs: ["which"],
    args: ["mosquitto"],
    packages: { "apt-get": [], dnf: ["mosquitto"], pacman: ["mosquitto"], brew: ["mosquitto"] },
  },
  {
    name: "mosquitto_sub",
    need: "mosquitto",
    unpacked: "mosquitto-clients",
    programs: ["which"],
    args: ["mosquitto_sub"],
    packages: { "apt-get": [], dnf: ["mosquitto"], pacman: ["mosquitto"], brew: ["mosquitto"] },
  },
  {
    name: "chrony",
    need: "chrony",
    unpacked: "chrony",
    programs: ["chronyd", "/usr/sbin/chronyd"],
    args: ["--version"],
    packages: { "apt-get": [], dnf: ["chrony"], pacman: ["chrony"], brew: ["chrony"] },
  },
  {
    name: "Renode",
    need: "renode",
    conda: "renode-cli=1.16.1",
    // It takes seconds to tell its version, so this looks where the `solder` command does.
    programs: ["sh"],
    args: ["-c", "printenv SOLDER_RENODE || command -v renode || ls .tools/renode/conda-meta/renode-cli-*"],
    packages: { "apt-get": [], dnf: [], pacman: [], brew: [] },
  },
];

/**
 * @param {import("./host.js").Host} host
 * @param {Tool} tool
 * @returns {string | undefined} what the tool says of itself, if it is there
 */
export function probe(host, { programs, args, input, accepts = () => true }) {
  for (const program of programs) {
    const answer = host.ask([program, ...args], input);
    if (answer !== undefined && accepts(answer)) return answer;
  }
  return undefined;
}
