import { createMdns } from "../../dist/node/index.js";
import { beLamp } from "./lamp.js";

await beLamp(await createMdns({ hostname: "lamp", interfaceName: "tap0" }));
