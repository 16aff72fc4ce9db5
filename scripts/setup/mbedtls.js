// Mbed TLS's source is not in the repository. This puts it into the package that carries it.
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { root } from "./host.js";

/** @import { Host } from "./host.js" */

const VERSION = "3.6.6";
const RELEASE = `https://github.com/Mbed-TLS/mbedtls/releases/download/mbedtls-${VERSION}/mbedtls-${VERSION}.tar.bz2`;
const RELEASE_SHA256 = "8fb65fae8dcae5840f793c0a334860a411f884cc537ea290ce1c52bb64ca007a";
/** The first release of Debian that has 3.6. */
const DEBIAN_SUITE = "trixie";
/** A checkout of Mbed TLS's development branches may lack the generated files that a release has. */
const GENERATED_FILE = "library/psa_crypto_driver_wrappers.h";
/** Its small P-256, which needs no heap, and so suits a bootloader. */
const SMALL_CURVE = "3rdparty/p256-m/p256-m";

export const mbedTlsFolder = join(root, "packages", "tls", "mbedtls");

/**
 * apt gets lists of its own, so the system's stay as they are. It checks Debian's signature.
 * @param {Host} host
 * @param {string} scratch
 */
function downloadFromDebian(host, scratch) {
  const sources = host.ask(["apt-get", "indextargets", "--no-release-info", "--format", "$(REPO_URI)"]);
  const mirror = sources?.split("\n").find((address) => address.endsWith("/debian/"));
  if (mirror === undefined) return undefined;
  for (const folder of ["lists/partial", "cache", "parts"])
    mkdirSync(join(scratch, folder), { recursive: true });
  writeFileSync(join(scratch, "sources.list"), `deb-src ${mirror} ${DEBIAN_SUITE} main\n`);
  const places = {
    "Etc::sourcelist": "sources.list",
    "Etc::sourceparts": "parts",
    "State::lists": "lists",
    Cache: "cache",
  };
  const options = Object.entries(places).flatMap(([name, path]) => [
    "-o",
    `Dir::${name}=${join(scratch, path)}`,
  ]);
  const apt = ["env", "--chdir", scratch, "apt-get", "-qq", ...options];
  if (host.ask([...apt, "update"]) === undefined) return undefined;
  host.ask([...apt, "source", "--download-only", "mbedtls"]);
  return readdirSync(scratch).find((name) => /^mbedtls_3\.6\.\d+\.orig\.tar\.\w+$/.test(name));
}

/**
 * @param {Host} host
 * @param {string} scratch
 */
function downloadFromMakers(host, scratch) {
  const name = "release.tar.bz2";
  const curl = [
    "curl",
    "--fail",
    "--silent",
    "--location",
    "--max-time",
    "120",
    "--output",
    join(scratch, name),
    RELEASE,
  ];
  if (host.ask(curl) === undefined) return undefined;
  if (
    createHash("sha256")
      .update(readFileSync(join(scratch, name)))
      .digest("hex") === RELEASE_SHA256
  )
    return name;
  host.say(`${RELEASE} does not have the SHA-256 that is pinned for it.`);
  return undefined;
}

/**
 * @param {Host} host
 * @param {string} scratch
 * @returns {string | undefined} the folder of the source
 */
function download(host, scratch) {
  const archive = downloadFromDebian(host, scratch) ?? downloadFromMakers(host, scratch);
  if (archive === undefined) return undefined;
  const folder = join(scratch, "source");
  mkdirSync(folder);
  const tar = ["tar", "-xf", join(scratch, archive), "--strip-components=1", "--no-same-owner", "-C", folder];
  return host.run(tar) ? folder : undefined;
}

/** @param {string} folder */
function isRelease(folder) {
  const header = join(folder, "include", "mbedtls", "build_info.h");
  if (!existsSync(header) || ![GENERATED_FILE, SMALL_CURVE].every((name) => existsSync(join(folder, name))))
    return false;
  return /MBEDTLS_VERSION_STRING\s+"3\.6\./.test(readFileSync(header, "utf8"));
}

/**
 * The folder appears whole, or not at all.
 * @param {string} source
 * @param {string} target
 */
function copyLibrary(source, target) {
  const draft = join(target, "..", "node_modules", ".mbedtls");
  rmSync(draft, { recursive: true, force: true });
  for (const name of ["include", "library", SMALL_CURVE, "LICENSE"]) {
    // Its .gitignore files name the generated sources, which npm would then leave out.
    const filter = (/** @type {string} */ path) => !/(\.gitignore|Makefile|CMakeLists\.txt)$/.test(path);
    cpSync(join(source, name), join(draft, name), { recursive: true, filter });
  }
  rmSync(target, { recursive: true, force: true });
  renameSync(draft, target);
}

/**
 * Takes it from the folder that `named` gives, or else from Debian or its makers if it is not there yet.
 * @param {Host} host
 * @param {string | undefined} named
 * @returns {boolean} whether it is now there
 */
export function installMbedTls(host, named = process.env.SOLDER_MBEDTLS, target = mbedTlsFolder) {
  if (!named && isRelease(target)) return true;
  host.say(`Getting Mbed TLS 3.6${named ? ` from ${named}` : ""}`);
  const scratch = mkdtempSync(join(tmpdir(), "solder-mbedtls-"));
  try {
    const source = named ? resolve(named) : download(host, scratch);
    if (source !== undefined && isRelease(source)) {
      copyLibrary(source, target);
      return true;
    }
    const problem = source === undefined ? "It could not be downloaded" : `${source} is not a release of it`;
    host.say(
      `${problem}, so apps that use @solder-os/tls will not build. Unpack this, and name its folder in SOLDER_MBEDTLS:\n  ${RELEASE}`,
    );
    return false;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
