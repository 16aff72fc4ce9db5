import fs from "node:fs";
import { basename, dirname, join } from "node:path";

/** Where `replaceFile` prepares the new content. A crash may leave it behind. */
export function draftOf(realPath: string): string {
  return join(dirname(realPath), `.${basename(realPath)}.draft`);
}

function writeDraft(draft: string, bytes: Uint8Array, old: fs.Stats | undefined): void {
  const file = fs.openSync(draft, "wx", old === undefined ? 0o666 : 0o600);
  try {
    if (old !== undefined) {
      // Only root can give a file away.
      if (process.getuid?.() === 0) fs.fchownSync(file, old.uid, old.gid);
      fs.fchmodSync(file, old.mode & 0o777);
    }
    fs.writeFileSync(file, bytes);
    fs.fsyncSync(file);
  } finally {
    fs.closeSync(file);
  }
}

/** Puts a file's name on the disk. Windows cannot, and leaves that to the journal of NTFS. */
export function syncName(realPath: string): void {
  if (process.platform === "win32") return;
  const folder = fs.openSync(dirname(realPath), "r");
  try {
    fs.fsyncSync(folder);
  } finally {
    fs.closeSync(folder);
  }
}

/**
 * Replaces a file in one step, and keeps its permissions. The caller holds the lock of a file that exists, and follows this with
 * `syncName`. If it throws, the old file stands.
 */
export function replaceFile(
  realPath: string,
  bytes: Uint8Array,
  lock: { close(): void } | undefined,
  onDraft?: (draft: string) => void,
): void {
  const draft = draftOf(realPath);
  fs.rmSync(draft, { force: true });
  try {
    writeDraft(draft, bytes, fs.statSync(realPath, { throwIfNoEntry: false }));
    onDraft?.(draft);
    // Windows replaces no file that is open. For the same reason, it needs no lock for this step.
    if (process.platform === "win32") lock?.close();
    fs.renameSync(draft, realPath);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}
