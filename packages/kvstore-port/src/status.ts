/** What a block device or a file system returns in place of throwing: negated POSIX error numbers. */
export const StorageStatus = {
  ok: 0,
  /** ENOENT */
  notFound: -2,
  /** EIO: the device failed, or did not answer in time. */
  ioError: -5,
  /** EBADF: closed, or not open for this kind of access. */
  closed: -9,
  /** EACCES */
  denied: -13,
  /** EEXIST */
  exists: -17,
  /** ENOTDIR */
  notDirectory: -20,
  /** EISDIR */
  isDirectory: -21,
  /** EINVAL: a range that is misaligned or outside the device, or a malformed path. */
  invalidArgument: -22,
  /** EMFILE */
  tooManyOpen: -24,
  /** ENOSPC */
  noSpace: -28,
  /** EROFS */
  readOnly: -30,
  /** ENAMETOOLONG */
  nameTooLong: -36,
  /** ENOTEMPTY */
  notEmpty: -39,
  /** EILSEQ: what is stored is damaged. */
  corrupt: -84,
} as const;
