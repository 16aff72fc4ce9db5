import { BufferList } from "bl";

const list = new BufferList();
list.append(Buffer.from("abcd"));
list.append(Buffer.from("efgh"));
console.log(list.length, list.toString("utf8", 2, 6), list.readUInt16BE(3));
