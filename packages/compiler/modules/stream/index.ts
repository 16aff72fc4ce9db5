import { Duplex, PassThrough, Transform } from "./duplex.js";
import { finished } from "./finished.js";
import { pipeline } from "./pipeline.js";
import promises from "./promises.js";
import { Readable } from "./readable.js";
import { Stream } from "./stream.js";
import { Writable } from "./writable.js";

export const members = {
  Duplex,
  finished,
  PassThrough,
  pipeline,
  promises,
  Readable,
  Stream,
  Transform,
  Writable,
};

export default Object.assign(Stream, members);
export { Duplex, finished, PassThrough, pipeline, promises, Readable, Stream, Transform, Writable };
