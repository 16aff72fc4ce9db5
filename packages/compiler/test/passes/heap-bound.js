// It allocates once, so it needs no collector.
function subject() {
  return [1, 2];
}
__native.write32(0, subject().length);
