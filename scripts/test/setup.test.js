import { describe, expect, it } from "vitest";
import { start, test } from "../setup/commands.js";

const everyPackage = ["gcc-arm-none-eabi", "libnewlib-arm-none-eabi", "qemu-system-arm", "gcc"];
const packageOf = {
  sfdisk: "fdisk",
  ip: "iproute2",
  ping: "iputils-ping",
  dnsmasq: "dnsmasq-base",
  stunnel: "stunnel4",
  python3: "python3-dnspython",
  srec_cat: "srecord",
  mbedhtrun: "python3-mbed-host-tests",
  "mkfs.fat": "dosfstools",
  "slirp-fullbolt": "slirp",
};

/** A machine whose `log` holds, in order, what was said and (after `> `) what was run. */
function fakeHost({
  packages = [],
  programs = ["apt-get"],
  pnpm,
  failing,
  sudoAsksPassword,
  ...traits
} = {}) {
  const installed = new Set(packages);
  const log = [];
  const answerIf = (condition) => (condition ? "1.0" : undefined);
  return {
    platform: "linux",
    isRoot: true,
    isInteractive: false,
    packageManager: "pnpm@10.1.2",
    ...traits,
    log,
    commands: (word = "") => log.filter((line) => line.startsWith("> ") && line.includes(word)),
    say: (message) => log.push(message),
    run(command) {
      const line = command.join(" ");
      log.push(`> ${line}`);
      if (failing && line.includes(failing)) return false;
      if (command.includes("apt-get")) for (const word of command) installed.add(word);
      return true;
    },
    ask([program, argument]) {
      if (program === "pnpm") return pnpm;
      if (program === "sudo" && argument === "-n" && sudoAsksPassword) return undefined;
      if (program === "which") return answerIf(installed.has(packageOf[argument]));
      if (packageOf[program]) return answerIf(installed.has(packageOf[program]));
      if (program !== "arm-none-eabi-gcc")
        return answerIf(programs.includes(program) || installed.has(program));
      if (!installed.has("gcc-arm-none-eabi")) return undefined;
      return installed.has("libnewlib-arm-none-eabi") ? "/usr/lib/nano.specs" : "nano.specs";
    },
  };
}

const targetsUsed = (host) => host.commands("solder.js").map((line) => /--target (\S+)/.exec(line)[1]);

describe("npm start", () => {
  it("says what it will install, installs it and shows the sensor node", () => {
    const host = fakeHost();
    expect(start(host)).toBe(true);
    expect(host.log[0]).toBe(
      "Installing with apt-get: gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm",
    );
    expect(host.commands("sudo")).toEqual([]);
    expect(targetsUsed(host)).toEqual(["qemu-sensor-node", "node"]);
  });

  it("installs nothing that is already there", () => {
    const host = fakeHost({ packages: everyPackage, pnpm: "10.1.2" });
    expect(start(host)).toBe(true);
    expect([...host.commands("apt-get"), ...host.commands("> npm")]).toEqual([]);
  });

  it("notices a compiler without newlib", () => {
    const host = fakeHost({ packages: ["gcc-arm-none-eabi", "qemu-system-arm"] });
    start(host);
    expect(host.log[0]).toBe("Installing with apt-get: libnewlib-arm-none-eabi");
  });

  it.each([undefined, "9.0.0"])("installs the pinned pnpm inside the repository when pnpm is %s", (pnpm) => {
    const host = fakeHost({ pnpm });
    start(host);
    expect(host.commands("> npm")).toEqual([
      expect.stringMatching(/install --prefix \.tools .* pnpm@10\.1\.2$/),
    ]);
  });

  it.each([
    { sudoAsksPassword: false, isInteractive: false },
    { sudoAsksPassword: true, isInteractive: true },
  ])("uses sudo, for apt-get alone, when not root (%o)", (traits) => {
    const host = fakeHost({ isRoot: false, programs: ["apt-get", "sudo"], ...traits });
    start(host);
    expect(host.commands("> sudo")).toHaveLength(2);
    expect(host.commands("> sudo")).toEqual(host.commands("apt-get"));
  });

  it("goes on when only the update of the package lists fails", () => {
    const host = fakeHost({ failing: "-q update" });
    start(host);
    expect(targetsUsed(host)).toEqual(["qemu-sensor-node", "node"]);
  });

  const user = { isRoot: false };
  it.each([
    ["there is no sudo", user, "  sudo apt-get install gcc-arm-none-eabi"],
    [
      "nobody can type a password",
      { ...user, programs: ["apt-get", "sudo"], sudoAsksPassword: true },
      "  sudo apt-get",
    ],
    ["apt-get fails", { failing: "install -y" }, "  apt-get install gcc-arm-none-eabi"],
    ["on Fedora", { ...user, programs: ["dnf"] }, "  sudo dnf install arm-none-eabi-gcc-cs"],
    ["on Arch", { ...user, programs: ["pacman"] }, "  sudo pacman -S arm-none-eabi-gcc"],
    ["on macOS", { ...user, platform: "darwin", programs: ["brew"] }, "  brew install gcc-arm-embedded qemu"],
    ["on macOS without Homebrew", { ...user, platform: "darwin", programs: [] }, "get Homebrew"],
    ["on Windows", { ...user, platform: "win32", programs: [] }, "wsl --install"],
    ["on an unknown system", { programs: [] }, "equivalents of Debian's gcc-arm-none-eabi"],
  ])("prints the command and runs the example in the simulator when %s", (_, traits, advice) => {
    const host = fakeHost(traits);
    expect(start(host)).toBe(true);
    expect(host.log.join("\n")).toContain(advice);
    expect(host.log.join("\n")).toContain("runs in the simulator instead");
    expect(host.commands("sudo")).toEqual([]);
    expect(targetsUsed(host)).toEqual(["sensor-node"]);
  });

  it.each(["npm install --prefix", "pnpm install", "turbo run"])(
    "stops and names the step when `%s` fails",
    (failing) => {
      const host = fakeHost({ failing });
      expect(start(host)).toBe(false);
      expect(host.log.at(-1)).toContain(`this failed: ${failing}`);
    },
  );

  it("fails when the example does", () => {
    expect(start(fakeHost({ failing: "demo.ts" }))).toBe(false);
  });
});

describe("npm test", () => {
  it("also installs the host's gcc, and passes its arguments to vitest", () => {
    const host = fakeHost();
    expect(test(host, ["timer"])).toBe(true);
    expect(host.log[0]).toMatch(/qemu-system-arm gcc libc6-dev sigrok-cli\b/);
    expect(host.log[0]).toContain("iproute2 iputils-ping dnsmasq-base tshark curl");
    expect(host.log.at(-1)).toBe("> vitest run timer");
  });

  it("names a tool that the system has no package for", () => {
    const host = fakeHost({ programs: ["dnf"] });
    expect(test(host, [])).toBe(false);
    expect(host.log.at(-1)).toMatch(/dnf install .*srecord.*\ndnf has no mbedhtrun/s);
  });

  it("fails with the command to run when it cannot install", () => {
    const host = fakeHost({ isRoot: false });
    expect(test(host, [])).toBe(false);
    expect(host.log.at(-1)).toContain("sudo apt-get install");
  });

  it("fails when vitest does", () => {
    expect(test(fakeHost({ failing: "vitest" }), [])).toBe(false);
  });
});
