import { describe, expect, it } from "vitest";
import { start, test } from "../setup/commands.js";
import { testTools } from "../setup/tools.js";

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
  mosquitto: "mosquitto",
  mosquitto_sub: "mosquitto-clients",
  chronyd: "chrony",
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
      if (/apt-get|unpack.sh/.test(line)) for (const word of command) installed.add(word);
      return true;
    },
    ask([program, argument, name]) {
      if (program === "dpkg-query") return installed.has(name) ? "Status: install ok installed" : undefined;
      if (argument === "--simulate") return "Inst libwrap0 (7.6)\nInst inetutils-syslogd (2.4)";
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
  const everyNeed = testTools.map(({ need }) => need);
  const suiteWith = (host, needs) => async () => ({
    needs,
    run: async () => host.run(["vitest"]),
    close: async () => {},
  });
  const testWith = (host, needs = everyNeed) => test(host, suiteWith(host, needs));

  it("also installs the host's gcc and the peers, builds, and runs the tests", async () => {
    const host = fakeHost();
    expect(await testWith(host)).toBe(true);
    const [installing] = host.commands("install -y");
    expect(installing).toMatch(/qemu-system-arm gcc libc6-dev sigrok-cli\b/);
    expect(installing).toContain("iproute2 iputils-ping tshark python3 git curl");
    expect(host.commands().slice(-2)).toEqual([expect.stringContaining("turbo run build"), "> vitest"]);
  });

  it("unpacks the servers with their libraries, and installs nothing that brings a service", async () => {
    const host = fakeHost();
    await testWith(host);
    expect(host.commands("unpack.sh")).toEqual([
      "> sh scripts/setup/unpack.sh .tools/servers nsd fdisk inetutils-inetd stunnel4 dnsmasq-base slirp mosquitto mosquitto-clients chrony libwrap0",
    ]);
    expect(host.commands("install -y")[0]).not.toMatch(/nsd|inetd|stunnel|dnsmasq|slirp|fdisk/);
  });

  it.each([
    [[], true],
    [["dbus-user-session"], false],
  ])("gives Chromium a session bus without systemd, unless it has one (%j)", async (packages, isAdded) => {
    const host = fakeHost({ packages });
    await testWith(host, ["chromium"]);
    expect(host.commands("install -y")[0].includes("dbus-x11")).toBe(isAdded);
  });

  it("unpacks a server without root", async () => {
    const host = fakeHost({ isRoot: false });
    expect(await testWith(host, ["nsd"])).toBe(true);
    expect(host.commands("apt-get")).toEqual([]);
  });

  it("updates the package lists once if a server cannot be unpacked, and then says so", async () => {
    const host = fakeHost({ failing: "unpack.sh" });
    expect(await testWith(host, ["nsd"])).toBe(false);
    expect(host.commands("-q update")).toHaveLength(1);
    expect(host.commands("unpack.sh")).toHaveLength(2);
    expect(host.log.at(-1)).toContain("NSD could not be unpacked");
  });

  it("gets Mbed TLS for the tests that need it, and stops if it cannot", async () => {
    const host = fakeHost({ failing: "mbedtls.js" });
    expect([await testWith(host, ["build"]), await testWith(host, ["mbedtls"])]).toEqual([true, false]);
    expect(host.commands("mbedtls.js")).toHaveLength(1);
  });

  it("sets up no tool and builds nothing for unit tests", async () => {
    const host = fakeHost({ pnpm: "10.1.2" });
    expect(await testWith(host, [])).toBe(true);
    expect(host.commands()).toEqual([expect.stringContaining("pnpm install"), "> vitest"]);
  });

  it("installs only the tools that the chosen tests need", async () => {
    const host = fakeHost();
    await testWith(host, ["build", "sigrok"]);
    expect(host.log).toContain("Installing with apt-get: sigrok-cli");
  });

  it("names a tool that the system has no package for", async () => {
    const host = fakeHost({ programs: ["dnf"] });
    expect(await testWith(host)).toBe(false);
    expect(host.log.at(-1)).toMatch(/dnf install .*srecord.*\ndnf has no mbedhtrun/s);
  });

  it("fails with the command to run when it cannot install", async () => {
    const host = fakeHost({ isRoot: false });
    expect(await testWith(host)).toBe(false);
    expect(host.log.at(-1)).toContain("sudo apt-get install");
  });

  it("installs Renode inside the repository, from conda-forge alone", async () => {
    const host = fakeHost({ programs: ["apt-get", "micromamba"] });
    expect(await testWith(host, ["renode"])).toBe(true);
    expect([...host.commands("micromamba"), ...host.commands("apt-get")]).toEqual([
      expect.stringMatching(
        /--prefix \.\/\.tools\/renode --override-channels --channel conda-forge renode-cli=/,
      ),
    ]);
  });

  it.each([{}, { programs: ["micromamba"], failing: "micromamba" }])(
    "runs the tests without Renode if it cannot be installed, and says how to get it (%j)",
    async (traits) => {
      const host = fakeHost(traits);
      expect(await testWith(host, ["renode"])).toBe(true);
      expect(host.log).toContainEqual(expect.stringMatching(/Renode is missing.*\n +micromamba create/));
    },
  );

  it("fails when vitest does", async () => {
    expect(await testWith(fakeHost({ failing: "vitest" }))).toBe(false);
  });
});
