class Stack<Item> {
  readonly #items: Item[] = [];
  push(item: Item): this {
    this.#items.push(item);
    return this;
  }
  pop(): Item | undefined {
    return this.#items.pop();
  }
  map<Other>(convert: (item: Item) => Other): Stack<Other> {
    const result = new Stack<Other>();
    for (const item of this.#items) result.push(convert(item));
    return result;
  }
}
const counts = new Stack<number>().push(1).push(2 ** 31);
const labels = counts.map((count) => `#${count}`);
const records = labels.map((label) => ({ label }));
const nested = new Stack<Stack<number>>().push(counts.map((count) => count / 2));
console.log(counts.pop(), labels.pop(), records.pop(), nested.pop()?.pop());
console.log(counts.pop(), counts.pop(), nested.pop()?.pop());
