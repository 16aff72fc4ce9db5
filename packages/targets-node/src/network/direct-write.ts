import { writeSync } from "node:fs";
import type { Socket } from "node:net";
import { TLSSocket } from "node:tls";

/** Node does not document this member, and on Windows it is -1. Without it, sending only costs a copy more. */
function descriptorOf(socket: Socket): number {
  return (socket as { _handle?: { fd?: number } | null })._handle?.fd ?? -1;
}

/**
 * Gives the system what it will take now, and returns the count, which may be 0. `socket.write` cannot do that: it
 * keeps the rest, so it must be given a copy of all.
 */
export function writeDirectly(socket: Socket, bytes: Uint8Array): number {
  const descriptor = descriptorOf(socket);
  if (descriptor < 0 || socket.writableLength > 0 || socket instanceof TLSSocket) return 0;
  try {
    return writeSync(descriptor, bytes);
  } catch (error) {
    // The system reports a reset only once, so the socket must hear of it from us.
    if ((error as NodeJS.ErrnoException).code !== "EAGAIN") socket.destroy(error as Error);
    return 0;
  }
}
