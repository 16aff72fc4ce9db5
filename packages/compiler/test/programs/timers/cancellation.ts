const never = setTimeout(() => console.log("cancelled at once"), 1);
clearTimeout(never);
clearTimeout(never);
clearTimeout(undefined);
const distant = setTimeout(() => console.log("would keep the program alive"), 3_600_000);
const first = setTimeout(() => {
  console.log("first");
  clearTimeout(sibling);
  clearTimeout(first);
}, 5);
const sibling = setTimeout(() => console.log("cancelled by its sibling"), 5);
setTimeout(() => {
  console.log("last");
  clearInterval(distant);
}, 40);
console.log(Boolean(first), first === sibling);
