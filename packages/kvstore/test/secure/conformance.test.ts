import { kvStoreSuite } from "@solder-os/kvstore-port/conformance";
import { newSecure } from "./rig.js";

for (const pins of [true, false]) {
  kvStoreSuite(`SecureStore ${pins ? "with" : "without"} a rollback store`, (body) => {
    const { reopen } = newSecure({ pins });
    body(() => reopen().secure);
  });
}
