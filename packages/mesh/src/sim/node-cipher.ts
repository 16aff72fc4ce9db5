import { createCipheriv, createDecipheriv } from "node:crypto";
import type { CcmCipher } from "../mac/cipher.js";

/** Node's own AES-CCM, which needs no C compiler. With a tag, that is the same as CCM*. */
export const nodeCipher: CcmCipher = {
  seal(key, nonce, frame, header, payload, tag) {
    const cipher = createCipheriv("aes-128-ccm", key, nonce, { authTagLength: tag });
    cipher.setAAD(frame.subarray(0, header), { plaintextLength: payload });
    frame.set(cipher.update(frame.subarray(header, header + payload)), header);
    cipher.final();
    frame.set(cipher.getAuthTag(), header + payload);
    return true;
  },

  open(key, nonce, frame, header, payload, tag) {
    const decipher = createDecipheriv("aes-128-ccm", key, nonce, { authTagLength: tag });
    decipher.setAuthTag(frame.subarray(header + payload, header + payload + tag));
    decipher.setAAD(frame.subarray(0, header), { plaintextLength: payload });
    try {
      const text = decipher.update(frame.subarray(header, header + payload));
      decipher.final();
      frame.set(text, header);
      return true;
    } catch {
      return false;
    }
  },
};
