// Each way begins by keeping the text, so that is done once, before the branch.
function subject(text, isLoud) {
  if (isLoud) return `${text}!`.length + text.length;
  return `${text}?`.length - text.length;
}
console.log(subject(String(__native.read32(0)), __native.read32(4) > 0));
