console.log("started");
let head = { id: 0, next: null };
// The loop reads what it keeps, or the compiler would keep nothing.
while (head.next?.id !== head.id) head = { id: (head.id + 1) & 0xffff, next: head };
console.log(head.id);
