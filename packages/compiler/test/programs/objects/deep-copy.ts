function copy(v: any): any {
  if (typeof v !== "object" || v === null) return v;
  const o: any = Array.isArray(v) ? [] : {};
  for (const k in v) o[k] = copy(v[k]);
  return o;
}
console.log(copy({ a: [1, { b: "x" }] }));
