import { devNull } from "node:os";
import { isAbsolute } from "node:path";

/**
 * A program or library that comes from the system's package manager.
 * @typedef {object} Tool
 * @property {string} name
 * @property {(host: import("./host.js").Host) => boolean} isPresent
 * @property {Record<"apt-get" | "dnf" | "pacman" | "brew", string[]>} packages
 */

/** @type {Tool[]} */
export const firmwareTools = [
  {
    name: "the Arm compiler",
    isPresent: (host) => host.ask(["arm-none-eabi-gcc", "--version"]) !== undefined,
    packages: {
      "apt-get": ["gcc-arm-none-eabi"],
      dnf: ["arm-none-eabi-gcc-cs"],
      pacman: ["arm-none-eabi-gcc"],
      brew: ["gcc-arm-embedded"],
    },
  },
  {
    name: "newlib",
    // For a file that it cannot find, gcc succeeds and prints the bare name.
    isPresent: (host) => isAbsolute(host.ask(["arm-none-eabi-gcc", "-print-file-name=nano.specs"]) ?? ""),
    packages: {
      "apt-get": ["libnewlib-arm-none-eabi"],
      dnf: ["arm-none-eabi-newlib"],
      pacman: ["arm-none-eabi-newlib"],
      brew: ["gcc-arm-embedded"],
    },
  },
  {
    name: "QEMU",
    isPresent: (host) => host.ask(["qemu-system-arm", "--version"]) !== undefined,
    packages: {
      "apt-get": ["qemu-system-arm"],
      dnf: ["qemu-system-arm"],
      pacman: ["qemu-system-arm"],
      brew: ["qemu"],
    },
  },
];

const sanitizedBuild = ["gcc", "-fsanitize=address,undefined", "-x", "c", "-", "-o", devNull];
const emptyProgram = "#include <stdio.h>\nint main(void) { return 0; }\n";

/**
 * The probe for a program that may have any of several names or places. An ordinary user's PATH may lack /usr/sbin.
 * @param {string[]} programs
 * @param {...string} args
 * @returns {Tool["isPresent"]}
 */
const anyAnswers =
  (programs, ...args) =>
  (host) =>
    programs.some((program) => host.ask([program, ...args]) !== undefined);

/** @type {Tool[]} */
export const testTools = [
  {
    name: "Chromium",
    isPresent: anyAnswers(["chromium", "chromium-browser"], "--version"),
    packages: { "apt-get": ["chromium"], dnf: ["chromium"], pacman: ["chromium"], brew: ["chromium"] },
  },
  ...firmwareTools,
  {
    name: "gcc with AddressSanitizer and UBSan",
    isPresent: (host) => host.ask(sanitizedBuild, emptyProgram) !== undefined,
    packages: {
      "apt-get": ["gcc", "libc6-dev"],
      dnf: ["gcc", "libasan", "libubsan"],
      pacman: ["gcc"],
      brew: ["gcc"],
    },
  },
  {
    name: "sigrok-cli",
    isPresent: (host) => host.ask(["sigrok-cli", "--version"]) !== undefined,
    packages: {
      "apt-get": ["sigrok-cli"],
      dnf: ["sigrok-cli"],
      pacman: ["sigrok-cli"],
      brew: ["sigrok-cli"],
    },
  },
  {
    name: "NSD",
    isPresent: anyAnswers(["nsd", "/usr/sbin/nsd"], "-v"),
    packages: { "apt-get": ["nsd"], dnf: ["nsd"], pacman: ["nsd"], brew: ["nsd"] },
  },
  {
    name: "dnspython",
    isPresent: anyAnswers(["/usr/bin/python3", "python3"], "-c", "import dns.message"),
    packages: {
      "apt-get": ["python3-dnspython"],
      dnf: ["python3-dns"],
      pacman: ["python-dnspython"],
      brew: ["python"],
    },
  },
  {
    name: "sfdisk",
    isPresent: anyAnswers(["sfdisk", "/usr/sbin/sfdisk"], "--version"),
    packages: { "apt-get": ["fdisk"], dnf: ["util-linux"], pacman: ["util-linux"], brew: ["util-linux"] },
  },
  {
    name: "inetd",
    isPresent: anyAnswers(["inetutils-inetd", "/usr/sbin/inetutils-inetd"], "--version"),
    packages: {
      "apt-get": ["inetutils-inetd", "netbase"],
      dnf: ["inetutils"],
      pacman: ["inetutils"],
      brew: ["inetutils"],
    },
  },
  {
    name: "stunnel",
    isPresent: (host) => host.ask(["stunnel", "-version"]) !== undefined,
    packages: { "apt-get": ["stunnel4"], dnf: ["stunnel"], pacman: ["stunnel"], brew: ["stunnel"] },
  },
  {
    name: "OpenSSL",
    isPresent: (host) => host.ask(["openssl", "version"]) !== undefined,
    packages: { "apt-get": ["openssl"], dnf: ["openssl"], pacman: ["openssl"], brew: ["openssl"] },
  },
  {
    name: "SRecord",
    isPresent: anyAnswers(["srec_cat"], "-version"),
    packages: { "apt-get": ["srecord"], dnf: ["srecord"], pacman: ["srecord"], brew: ["srecord"] },
  },
  {
    name: "gdb for Arm",
    isPresent: anyAnswers(["gdb-multiarch", "arm-none-eabi-gdb"], "--version"),
    packages: {
      "apt-get": ["gdb-multiarch"],
      dnf: ["arm-none-eabi-gdb"],
      pacman: ["arm-none-eabi-gdb"],
      brew: ["arm-none-eabi-gdb"],
    },
  },
  {
    name: "OpenOCD",
    isPresent: anyAnswers(["openocd"], "--version"),
    packages: { "apt-get": ["openocd"], dnf: ["openocd"], pacman: ["openocd"], brew: ["open-ocd"] },
  },
  {
    name: "mbedhtrun",
    isPresent: anyAnswers(["mbedhtrun"], "--version"),
    packages: { "apt-get": ["python3-mbed-host-tests"], dnf: [], pacman: [], brew: [] },
  },
  {
    name: "dosfstools",
    isPresent: anyAnswers(["mkfs.fat", "/usr/sbin/mkfs.fat"], "--help"),
    packages: {
      "apt-get": ["dosfstools"],
      dnf: ["dosfstools"],
      pacman: ["dosfstools"],
      brew: ["dosfstools"],
    },
  },
  {
    name: "mtools",
    isPresent: anyAnswers(["mtools"], "--version"),
    packages: { "apt-get": ["mtools"], dnf: ["mtools"], pacman: ["mtools"], brew: ["mtools"] },
  },
  {
    name: "iproute2",
    isPresent: anyAnswers(["ip", "/usr/sbin/ip"], "-V"),
    packages: { "apt-get": ["iproute2"], dnf: ["iproute"], pacman: ["iproute2"], brew: ["iproute2mac"] },
  },
  {
    name: "ping",
    isPresent: anyAnswers(["ping"], "-V"),
    packages: { "apt-get": ["iputils-ping"], dnf: ["iputils"], pacman: ["iputils"], brew: ["inetutils"] },
  },
  {
    name: "dnsmasq",
    isPresent: anyAnswers(["dnsmasq", "/usr/sbin/dnsmasq"], "--version"),
    packages: { "apt-get": ["dnsmasq-base"], dnf: ["dnsmasq"], pacman: ["dnsmasq"], brew: ["dnsmasq"] },
  },
  {
    name: "tshark",
    isPresent: anyAnswers(["tshark"], "--version"),
    packages: {
      "apt-get": ["tshark"],
      dnf: ["wireshark-cli"],
      pacman: ["wireshark-cli"],
      brew: ["wireshark"],
    },
  },
  {
    name: "curl",
    isPresent: anyAnswers(["curl"], "--version"),
    packages: { "apt-get": ["curl"], dnf: ["curl"], pacman: ["curl"], brew: ["curl"] },
  },
  {
    name: "slirp",
    // It has no option that only prints: each one starts a session.
    isPresent: anyAnswers(["which"], "slirp-fullbolt"),
    packages: { "apt-get": ["slirp"], dnf: [], pacman: [], brew: [] },
  },
];
