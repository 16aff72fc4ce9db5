export type Lines = string[];

export function indent(lines: Lines): Lines {
  return lines.map((line) => `  ${line}`);
}

export function braces(head: string, body: Lines, tail = ""): Lines {
  return [`${head} {`.trimStart(), ...indent(body), `}${tail}`];
}

/** Adds a clause such as `else` to a statement that ends with a brace. */
export function continued(statement: Lines, head: string, body: Lines): Lines {
  return [...statement.slice(0, -1), ...braces(`} ${head}`, body)];
}
