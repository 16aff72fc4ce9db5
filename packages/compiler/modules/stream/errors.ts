export type Failure = Error | null | undefined;
export type Callback = (error?: Failure) => void;

function coded(error: Error, code: string): Error {
  return Object.assign(error, { code });
}

export const errors = {
  aborted: (): Error =>
    Object.assign(coded(new Error("The operation was aborted"), "ABORT_ERR"), { name: "AbortError" }),
  afterDestroy: (method: string): Error =>
    coded(new Error(`Cannot call ${method} after a stream was destroyed`), "ERR_STREAM_DESTROYED"),
  afterFinish: (): Error =>
    coded(new Error("Cannot call end after a stream was finished"), "ERR_STREAM_ALREADY_FINISHED"),
  invalidChunk: (): Error =>
    coded(new TypeError('The "chunk" argument must be a string or bytes'), "ERR_INVALID_ARG_TYPE"),
  invalidLimit: (): Error => coded(new TypeError("The highWaterMark is invalid"), "ERR_INVALID_ARG_VALUE"),
  notImplemented: (method: string): Error =>
    coded(new Error(`The ${method}() method is not implemented`), "ERR_METHOD_NOT_IMPLEMENTED"),
  nullChunk: (): Error =>
    coded(new TypeError("May not write null values to stream"), "ERR_STREAM_NULL_VALUES"),
  prematureClose: (): Error => coded(new Error("Premature close"), "ERR_STREAM_PREMATURE_CLOSE"),
  pushAfterEnd: (): Error => coded(new Error("stream.push() after EOF"), "ERR_STREAM_PUSH_AFTER_EOF"),
  repeatedCallback: (): Error => coded(new Error("Callback called multiple times"), "ERR_MULTIPLE_CALLBACK"),
  unshiftAfterEnd: (): Error =>
    coded(new Error("stream.unshift() after end event"), "ERR_STREAM_UNSHIFT_AFTER_END_EVENT"),
  writeAfterEnd: (): Error => coded(new Error("write after end"), "ERR_STREAM_WRITE_AFTER_END"),
};
