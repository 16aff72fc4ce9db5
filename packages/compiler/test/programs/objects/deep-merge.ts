function merge(a: any, b: any) {
  for (const k of Object.keys(b)) {
    if (typeof b[k] === "object" && b[k] !== null && !Array.isArray(b[k])) a[k] = merge(a[k] ?? {}, b[k]);
    else a[k] = b[k];
  }
  return a;
}
console.log(merge({ net: { ssid: "x", retry: [1, 2] } }, JSON.parse('{"net":{"ssid":"y","ip":{"v":4}}}')));
