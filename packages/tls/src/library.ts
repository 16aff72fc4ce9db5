import { foreign } from "@solder-os/foreign";

/** These agree with c/solder-tls.h. */
export const SEED_BYTES = 48;
export const Transport = { blocked: -0x10001, failed: -0x10002, ended: -0x10003 } as const;

const TRANSPORT = { callback: { args: ["pointer", "u32"], returns: "i32", onError: -0x10002 } } as const;

function bind() {
  return foreign("solder-tls.h", {
    tls_open: { args: ["const bytes", "u32", "bool"], returns: "pointer" },
    tls_close: { args: ["pointer"] },
    tls_add_roots: { args: ["pointer", "const bytes", "u32"], returns: "i32" },
    tls_add_certificates: { args: ["pointer", "const bytes", "u32"], returns: "i32" },
    tls_set_key: { args: ["pointer", "const bytes", "u32"], returns: "i32" },
    tls_set_shared_key: { args: ["pointer", "const bytes", "u32", "string"], returns: "i32" },
    tls_add_protocol: { args: ["pointer", "string"], returns: "i32" },
    tls_start: { args: ["pointer", "string"], returns: "i32" },
    tls_set_time: { args: ["u32", "u32"] },
    tls_step: { args: ["pointer", TRANSPORT, TRANSPORT], returns: "i32" },
    tls_read: { args: ["pointer", "bytes", "u32", "bool", TRANSPORT, TRANSPORT], returns: "i32" },
    tls_write: { args: ["pointer", "const bytes", "u32", TRANSPORT, TRANSPORT], returns: "i32" },
    tls_flush: { args: ["pointer", TRANSPORT], returns: "i32" },
    tls_finish: { args: ["pointer", TRANSPORT], returns: "i32" },
    tls_session_length: { args: ["pointer"], returns: "u32" },
    tls_take_session: { args: ["pointer", "bytes"] },
    tls_resume: { args: ["pointer", "const bytes", "u32"] },
    tls_certificate_faults: { args: ["pointer"], returns: "u32" },
    tls_alert: { args: ["pointer"], returns: "u32" },
    tls_version: { args: ["pointer"], returns: "string" },
    tls_cipher_suite: { args: ["pointer"], returns: "string" },
    tls_protocol: { args: ["pointer"], returns: "string" },
    tls_bytes_in_use: { returns: "u32" },
    tls_most_bytes_in_use: { returns: "u32" },
  });
}

export type Library = ReturnType<typeof bind>;

let library: Library | undefined;

/** In Node, the first call on a computer compiles the C. An import alone does not. */
export function loadLibrary(): Library {
  library ??= bind();
  return library;
}
