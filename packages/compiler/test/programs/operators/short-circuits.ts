function trace(value) {
  console.log("evaluated", value);
  return value;
}
console.log(trace(0) && trace(1));
console.log(trace("") || trace(null) || trace("last"));
console.log(trace(0) ?? trace(2));
console.log(trace(undefined) ?? trace(false));
console.log((trace(1) && trace(0)) || trace(2.5));
console.log(trace(null) ? trace("yes") : trace("no"));
console.log((trace(1), trace(2)), void trace(3));
for (const count of [0, 3]) {
  console.log((count && "some") + 1, (count || undefined) + 1);
}
