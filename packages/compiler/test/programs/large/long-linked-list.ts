class Link {
  constructor(value, next) {
    this.value = value;
    this.next = next;
  }
}
let head = null;
for (let i = 0; i < 1500; i++) head = new Link(i, head);
function reversed(list) {
  let result = null;
  for (let link = list; link; link = link.next) result = new Link(link.value + 1, result);
  return result;
}
for (let round = 0; round < 3; round++) head = reversed(head);
let sum = 0;
for (let link = head; link; link = link.next) sum += link.value;
console.log(head.value, sum);
