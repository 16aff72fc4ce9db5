// The constructor of the view allocates it.
function subject(length) {
  return new Uint8Array(length);
}
console.log(subject(__native.read32(0)).length);
