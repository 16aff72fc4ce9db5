// Each function here has one call. Its references lie beside its caller's, which must all outlast it.
function innermost(text: string, same: string, list: string[]): string {
  const made = `${text}-${list.length}`;
  list.push(`${made}/${same}`);
  if (list.length === 3) throw new Error(`${made} ${same}`);
  return made + list[0];
}

function reassigning(text: string, list: string[]): string {
  let result = text;
  while (result.length < text.length + 4) result += `${list.length}`;
  const kept = [result, text];
  return innermost(result, result, list) + kept.join("+");
}

function generic(value: string | number, other: string): string {
  const label = `${typeof value}:${other}`;
  return `${label}=${value}`;
}

function outer(turn: number, list: string[]): string {
  const before = `before${turn}`;
  const value = turn % 2 === 0 ? turn / 4 : `odd${turn}`;
  const middle = turn === 1 ? before : reassigning(`dropped${turn}`, list);
  return [before, middle, generic(value, `other${turn}`), value, list.length].join(" ");
}

const list: string[] = [];
for (let turn = 0; turn < 6; turn++) {
  await null;
  try {
    console.log(outer(turn, list));
  } catch (error) {
    console.log((error as Error).message, list.join());
  }
}

export {};
