export { mbedTls, type TlsMemory, tlsMemory } from "./mbed-tls.js";
export type { Certificates, Identity, MbedTlsOptions, PreSharedKey } from "./options.js";
