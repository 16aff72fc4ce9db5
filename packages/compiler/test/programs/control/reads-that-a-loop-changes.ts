// A read may move out of a loop only if nothing in the loop can change what it gives.
const rows = [[1], [2], [3]];
const holder = { row: rows[0], bytes: Uint8Array.of(1, 2), names: { a: 1 } as Record<string, number> };
const alias = new DataView(holder.bytes.buffer);

function advance(owner: typeof holder, turn: number): void {
  owner.row = rows[turn];
}

function run(owner: typeof holder, list: number[][], key: string, missing: typeof holder | undefined): void {
  let text = 0;
  for (let i = 0; i < 3; i++) {
    text = text * 10 + owner.row[0];
    advance(owner, i);
  }
  for (let i = 0; i < 3; i++) {
    text = text * 10 + list[0][0];
    rows[0] = rows[i];
  }
  for (let i = 0; i < 3; i++) {
    text = text * 10 + owner.bytes[1];
    alias.setUint8(1, i);
  }
  console.log(text);
  text = 0;
  for (let i = 0; i < 3; i++) {
    text = text * 10 + list.length;
    if (i === 1) rows.pop();
    else rows.push([i]);
  }
  for (let i = 0; i < 3; i++) {
    text = text * 10 + (owner.names[key] ?? 9) + (owner.names.a ?? 0);
    if (i === 1) delete owner.names[key];
    else owner.names[key] = i;
  }
  for (let i = 0; i < 3; i++) if (missing !== undefined) text += missing.row[0];
  for (let i = 0; i < list.length - 99; i++) text += (missing as typeof holder).row[0];
  console.log(text);
}

run(holder, rows, "a", undefined);
run(holder, rows, "b", holder);

const closures: (() => number)[] = [];
for (let i = 0, j = 9; i < 3; i++, j--) closures.push(() => i * 10 + j);
for (let i = 0; i < 4; i++) {
  closures.push(() => i);
  i++;
}
for (let i = 0; i < 2; closures.push(() => i), i++) closures.push(() => -i);
console.log(closures.map((closure) => closure()));
