const leap = new Date(Date.UTC(2024, 1, 29, 23, 59, 58, 7));
console.log(leap, `${leap}`, leap.toUTCString(), JSON.stringify({ leap, never: new Date(NaN) }), [
  new Date(-1e14),
]);
console.log(
  leap.setFullYear(2025),
  leap.getMonth(),
  leap.getUTCDate(),
  leap.getDay(),
  leap.setMinutes(-1, 61),
  +leap,
);
console.log(
  new Date(99, 12),
  new Date(8.64e15),
  new Date(8.64e15 + 1),
  new Date(leap) > new Date(0),
  (leap as any) + 1,
);
for (const text of [leap.toString(), "2001-09-09T03:46:40.5+02:00", "2001-13", "9/9/01 1:46 PM"])
  console.log(Date.parse(text));

class Deadline extends Date {
  reason = "timeout";
}
console.log(new Deadline(5), Object.prototype.toString.call(leap));
console.log("%s %d %s", leap, leap, /a/g);

const started = Date.now();
setTimeout(() => console.log(new Date().getTime() - started >= 19, Number.isInteger(started)), 20);
