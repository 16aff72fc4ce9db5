import { fileURLToPath } from "node:url";
import { Status } from "@solder-os/hal";

/** An `EmacPort` on the namespace's tap device. Node has no ioctl, so Python holds that. */
export function openTap(namespace) {
  const python = namespace.start("python3", fileURLToPath(new URL("tap.py", import.meta.url)), "tap0");
  const frames = [];
  let unread = Buffer.alloc(0);
  let handler = () => {};
  const tap = {
    macAddress: Uint8Array.of(2, 0, 0, 0, 0, 1),
    isLinkUp: false,
    /** Gives true for a frame, in either direction, that is to be lost. */
    loses: () => false,
    setHandler(next) {
      handler = next;
    },
    powerUp() {
      tap.isLinkUp = true;
      setImmediate(handler);
      return Status.ok;
    },
    powerDown() {
      tap.isLinkUp = false;
      frames.length = 0;
    },
    send(frame, length) {
      if (!tap.loses())
        python.stdin.write(Buffer.concat([Buffer.of(length >> 8, length), frame.subarray(0, length)]));
      return Status.ok;
    },
    receive: (buffer) => frames.shift()?.copy(buffer) ?? Status.wouldBlock,
    setMembership() {},
  };
  python.stdin.on("error", () => {});
  python.stdout.on("data", (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    while (unread.length >= 2 && unread.length >= 2 + unread.readUInt16BE(0)) {
      const end = 2 + unread.readUInt16BE(0);
      if (tap.isLinkUp && !tap.loses()) frames.push(unread.subarray(2, end));
      unread = unread.subarray(end);
    }
    handler();
  });
  return tap;
}
