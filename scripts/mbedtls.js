import { host } from "./setup/host.js";
import { installMbedTls } from "./setup/mbedtls.js";

process.exitCode = installMbedTls(host) ? 0 : 1;
