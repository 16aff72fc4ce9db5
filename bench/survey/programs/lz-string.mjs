import LZString from "lz-string";

const packed = LZString.compressToBase64("hello hello hello firmware");
console.log(packed, LZString.decompressFromBase64(packed));
