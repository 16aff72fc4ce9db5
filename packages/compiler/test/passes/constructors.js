// The constructor of the view allocates it.
function subject(length) {
  return new Uint8Array(length);
}
setInterval(() => console.log(subject(__native.read32(0) & 0xff).join()));
