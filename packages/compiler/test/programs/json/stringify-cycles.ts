function attempt(value) {
  try {
    console.log(JSON.stringify(value));
  } catch (error) {
    console.log(error.name);
  }
}
const shared = { id: 1 };
attempt([shared, shared, { shared }]);
const parent = { children: [] };
parent.children.push({ parent });
attempt(parent);
const list = [];
list.push(list);
attempt(list);
parent.children[0].parent = null;
attempt(parent);
