console.log("started");
let head = { id: 0, next: null };
while (head.id >= 0) head = { id: head.id + 1, next: head };
console.log(head);
