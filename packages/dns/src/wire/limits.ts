// RFC 1035, sections 2.3.4 and 4.1.

export const HEADER_BYTES = 12;
export const LONGEST_LABEL = 63;
/** With each label's length, and the root's. */
export const LONGEST_NAME = 255;
export const LONGEST_MESSAGE = 0xffff;
/** These two bits of a label's length make it a pointer. */
export const POINTER = 0xc0;
/** A pointer reaches only offsets below this. */
export const POINTER_RANGE = 0x4000;
