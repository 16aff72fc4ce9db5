import protobuf from "protobufjs/minimal.js";

const bytes = protobuf.Writer.create().uint32(8).uint32(150).uint32(18).string("node").finish();
const reader = protobuf.Reader.create(bytes);
console.log(bytes.join(), reader.uint32(), reader.uint32(), reader.uint32(), reader.string());
