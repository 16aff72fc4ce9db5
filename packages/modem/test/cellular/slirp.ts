import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Duplex } from "node:stream";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

const UNSHARE = ["--map-root-user", "--net", "--uts"];
const HOST = fileURLToPath(new URL("slirp-host.py", import.meta.url));

export function needNamespace(context) {
  if (spawnSync("unshare", [...UNSHARE, "true"]).status !== 0)
    context.skip("this user may not make a network namespace, which slirp must run in");
}

/** Gives a function that starts a slirp, where 10.0.2.2 port 7 echoes. It knows one user, "ada". */
export const slirpWith = (...options) => slirpStarter(options, {});

/** The same, where the echo is behind TLS, with that folder's server.pem and server.key. */
export const slirpWithTls = (folder) => slirpStarter([], { TLS_FOLDER: folder });

function slirpStarter(options, variables) {
  const home = mkdtempSync(join(tmpdir(), "slirp-"));
  for (const name of [".pap-secrets", ".chap-secrets"])
    writeFileSync(join(home, name), 'ada * "open sesame"\n', { mode: 0o600 });
  const children = [];
  onTestFinished(() => {
    for (const child of children) child.stdin.destroy();
    rmSync(home, { recursive: true });
  });
  return () => {
    const child = spawn("unshare", [...UNSHARE, "/usr/bin/python3", HOST, ...options], {
      env: { ...variables, HOME: home, PATH: `${process.env.PATH}:/usr/sbin:/sbin` },
      stdio: ["pipe", "pipe", "inherit"],
    });
    children.push(child);
    return Duplex.from({ readable: child.stdout, writable: child.stdin }).on("error", () => undefined);
  };
}
