import { expect, test } from "vitest";
import { networkArguments } from "../src/emulator-devices.js";
import { listTargets } from "../src/index.js";
import { solder } from "./harness.js";

const target = (name) => listTargets().find((each) => each.name === name);

test("a board's network is restricted, and a forward listens only on loopback", () => {
  const forwards = [{ protocol: "tcp", hostPort: 8080, boardPort: 80 }];
  expect(networkArguments(target("mps2-an386"))).toEqual(["-nic", "user,restrict=on,model=lan9118"]);
  expect(networkArguments(target("mps2-an386"), { forwards })[1]).toBe(
    "user,restrict=on,hostfwd=tcp:127.0.0.1:8080-:80,model=lan9118",
  );
});

test("a bad forward is refused, and so is a network for a board that has none", async () => {
  const forwards = [{ protocol: "tcp", hostPort: 0, boardPort: 80 }];
  expect(() => networkArguments(target("mps2-an386"), { forwards })).toThrow("from 1 to 65535");
  expect(() => networkArguments(target("microbit"), {})).toThrow("no network interface");
  expect((await solder(["run", "--forward", "80:99999"])).stderr).toContain("from 1 to 65535");
});
