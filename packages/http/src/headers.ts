import { invalid } from "./error.js";
import { isFieldText, isToken, lowerCase, trim } from "./syntax.js";

export type HeaderPair = readonly [name: string, value: string];
export type HeadersInit = Iterable<HeaderPair> | Readonly<Record<string, string>>;

function checked(name: string, value: string): HeaderPair {
  if (!isToken(name)) throw invalid("a header's name has only letters, digits and !#$%&'*+-.^_`|~");
  if (!isFieldText(value))
    throw invalid(`the header ${name} must be a string with no line break or control character`);
  return [lowerCase(name), trim(value)];
}

/** As the standard `Headers`, but in the order in which they came. It never holds one that cannot be sent. */
export class HttpHeaders {
  #pairs: HeaderPair[] = [];

  constructor(init?: HeadersInit) {
    if (init === undefined) return;
    if (Symbol.iterator in init)
      for (const pair of init as Iterable<HeaderPair>) this.append(pair[0], pair[1]);
    else for (const name of Object.keys(init)) this.append(name, init[name]);
  }

  append(name: string, value: string): void {
    this.#pairs.push(checked(name, value));
  }

  set(name: string, value: string): void {
    const pair = checked(name, value);
    this.delete(name);
    this.#pairs.push(pair);
  }

  delete(name: string): void {
    const wanted = lowerCase(name);
    this.#pairs = this.#pairs.filter((pair) => pair[0] !== wanted);
  }

  /** Each value of that name. */
  getAll(name: string): string[] {
    const wanted = lowerCase(name);
    return this.#pairs.filter((pair) => pair[0] === wanted).map((pair) => pair[1]);
  }

  /** Several values are joined by commas. */
  get(name: string): string | null {
    const values = this.getAll(name);
    return values.length === 0 ? null : values.join(", ");
  }

  has(name: string): boolean {
    return this.get(name) !== null;
  }

  /** Each name, in lower case, with its value. */
  [Symbol.iterator](): IterableIterator<HeaderPair> {
    return this.#pairs[Symbol.iterator]();
  }
}
