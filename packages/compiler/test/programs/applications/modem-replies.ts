function parseFields(text) {
  const fields = [""];
  let quoted = false;
  for (const letter of text) {
    if (letter === '"') quoted = !quoted;
    if (letter === "," && !quoted) fields.push("");
    else fields[fields.length - 1] += letter;
  }
  return fields.map((field) => (field.startsWith('"') ? field.slice(1, -1) : field ? Number(field) : null));
}
function* lines(chunks) {
  let pending = "";
  for (const chunk of chunks) {
    const parts = (pending + chunk).split("\r\n");
    pending = parts.pop();
    yield* parts.filter((line) => line !== "");
  }
}
for (const line of lines(["\r\n+CSQ: 17,", '99\r\n+COPS: 0,,"Net, Inc"\r', "\nOK\r\nincomplete"])) {
  const colon = line.indexOf(":");
  console.log(
    colon < 0 ? { result: line } : { [line.slice(1, colon)]: parseFields(line.slice(colon + 1).trim()) },
  );
}
