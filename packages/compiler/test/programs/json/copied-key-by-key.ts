const s = JSON.parse('{"a":1}');
const o: any = {};
for (const k in s) o[k] = s[k];
console.log(JSON.stringify(o));
