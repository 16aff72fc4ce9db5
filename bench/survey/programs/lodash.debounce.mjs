import debounce from "lodash.debounce";

const pressed = debounce((count) => console.log(count), 5);
for (const count of [1, 2, 3]) pressed(count);
