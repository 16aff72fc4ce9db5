// A text of several pieces is built by one call, whatever its pieces hold.
const signed = Int32Array.of(0, 7, -7, 10, -10, 99, 100, 2 ** 31 - 1, -(2 ** 31));
for (const number of signed) console.log(`<${number}|${number >>> 0}|${number * 4096}|${number / 4}>`);

const texts = ["", "a", "é", "€", "\x01", "\x02\x03"];
for (const first of texts) {
  for (const second of texts) {
    const joined = [`(${first},${second})`, `€${first}${second}€`, `\x01${first}\x02${second}\x03`];
    console.log(JSON.stringify(joined), `${first}${second}${first}`.length);
  }
}

function long(a: string, b: number): string {
  return `${a}1${b}2${a}3${b}4${a}5${b}6${a}7${b}8${a}9${b}10${a}11${b}12${a}13${b}14${a}`;
}
for (const number of signed.subarray(1, 3)) console.log(long(texts[number & 3], number));

// Each piece is the value that it had when its turn came.
let changing = texts[1];
const change = (): string => {
  changing += "b";
  return changing.toUpperCase();
};
console.log(`${changing}-${change()}-${changing}-${change()}-${changing}`);

let last = "";
for (let turn = 0; turn < 3; turn++) {
  const before = `${turn}:${last}`;
  if (turn < 2) last = `${before};`;
}
console.log(last);

async function slowly(word: string): Promise<string> {
  return `${word} ${await Promise.resolve(word.length)} ${word} ${await Promise.resolve(`${word}!`)}`;
}
slowly(changing).then(console.log);
