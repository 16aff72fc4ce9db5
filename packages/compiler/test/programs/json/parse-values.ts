const text = ' {"id": 7, "ratio": -1.5e-3, "list": [true, null, {"deep": []}], "2": 0, "id": 8} ';
const parsed = JSON.parse(text);
console.log(parsed);
console.log(parsed.id + 1, parsed.list[2].deep.length, parsed.absent, Array.isArray(parsed.list));
parsed.list.push("more");
parsed.added = 1;
console.log(JSON.stringify(parsed));
console.log([JSON.parse('"\\u00e9\\ud83d\\ude00\\n\\/\\\\"')], JSON.parse("4294967296"), JSON.parse("1E400"));
const revived = JSON.parse('{"a":[1,2],"drop":3,"b":{"c":4}}', (key, value) => {
  console.log("visit", key);
  if (key === "drop") return undefined;
  return typeof value === "number" ? value / 2 : value;
});
console.log(revived);
