// In a loop, the allocator is called only once the zeroed memory has run out.
function subject(count) {
  let list;
  for (let n = 0; n < count; n++) list = { next: list };
  return list;
}
console.log(subject(99).next === undefined);
