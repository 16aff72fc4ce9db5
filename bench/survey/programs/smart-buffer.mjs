import smartBuffer from "smart-buffer";

const packet = new smartBuffer.SmartBuffer().writeUInt16BE(513).writeStringNT("node").writeInt8(-2);
console.log(packet.toBuffer().toString("hex"), packet.readUInt16BE(), packet.readStringNT());
