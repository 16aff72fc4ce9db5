import { StorageStatus } from "@solder-os/kvstore-port";

const STATUS_OF: Record<string, number | undefined> = {
  EACCES: StorageStatus.denied,
  EDQUOT: StorageStatus.noSpace,
  EEXIST: StorageStatus.exists,
  EFBIG: StorageStatus.noSpace,
  EINVAL: StorageStatus.invalidArgument,
  EISDIR: StorageStatus.isDirectory,
  ELOOP: StorageStatus.denied,
  EMFILE: StorageStatus.tooManyOpen,
  ENAMETOOLONG: StorageStatus.nameTooLong,
  ENFILE: StorageStatus.tooManyOpen,
  ENOENT: StorageStatus.notFound,
  ENOSPC: StorageStatus.noSpace,
  ENOTDIR: StorageStatus.notDirectory,
  ENOTEMPTY: StorageStatus.notEmpty,
  EPERM: StorageStatus.denied,
  EROFS: StorageStatus.readOnly,
};

/** Makes `attempt` return this status. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number) {
    super(`refused with status ${status}`);
    this.status = status;
  }
}

/** Turns what the operating system throws into a `StorageStatus`. */
export function attempt(action: () => number): number {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refusal) return error.status;
    const { syscall, code = "" } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    return STATUS_OF[code] ?? StorageStatus.ioError;
  }
}
