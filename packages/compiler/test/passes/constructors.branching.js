// An argument that branches comes between the allocation and the call.
function subject(length) {
  return new Uint8Array(length > 9 ? length : __native.read32(4) & 7);
}
setInterval(() => console.log(subject(__native.read32(0) & 0xff).join()));
