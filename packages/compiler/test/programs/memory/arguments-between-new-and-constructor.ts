function parse(text: string): number {
  if (text === "") throw new RangeError("empty");
  return text.length;
}

for (const text of ["ab", "", "abcdef"]) {
  try {
    const bytes = new Uint16Array(text.length > 3 ? parse(`${text}!`) : parse(text));
    console.log(bytes.length, new TypeError(bytes.length > 3 ? `long ${text}` : `short ${text}`).message);
  } catch (error) {
    console.log(`${error}`);
  }
}

async function later(isLong: boolean): Promise<string> {
  const error = new SyntaxError(isLong ? `${await Promise.resolve("awaited")}!` : "at once");
  return error.message;
}
console.log(await later(true), await later(false));
