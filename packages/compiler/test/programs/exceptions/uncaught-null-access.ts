class Link {
  constructor(value, next) {
    this.value = value;
    this.next = next;
  }
}
let link = new Link(1, new Link(2, null));
for (let step = 0; step < 3; step++) {
  console.log(link.value);
  link = link.next;
}
console.log("not reached");
