import { foreign } from "@solder-os/foreign";

/**
 * AES-128 in CCM*, in place. The frame is a header that is only authenticated, a payload that is also encrypted, and a tag
 * of 4, 8 or 16 bytes. The nonce has 13.
 */
export interface CcmCipher {
  /** Encrypts the payload and writes the tag. Gives false if it has failed. */
  seal(
    key: Uint8Array,
    nonce: Uint8Array,
    frame: Uint8Array,
    header: number,
    payload: number,
    tag: number,
  ): boolean;
  /** Decrypts the payload, and gives whether the tag is right. */
  open(
    key: Uint8Array,
    nonce: Uint8Array,
    frame: Uint8Array,
    header: number,
    payload: number,
    tag: number,
  ): boolean;
}

/** In Node, the first call on a computer compiles the C. */
export function mbedTlsCipher(): CcmCipher {
  const c = foreign("solder-mesh.h", {
    mesh_seal: { args: ["const bytes", "const bytes", "bytes", "u32", "u32", "u32"], returns: "bool" },
    mesh_open: { args: ["const bytes", "const bytes", "bytes", "u32", "u32", "u32"], returns: "bool" },
  });
  return { seal: c.mesh_seal, open: c.mesh_open };
}
