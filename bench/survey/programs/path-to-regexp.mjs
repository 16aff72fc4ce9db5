import { match } from "path-to-regexp";

console.log(JSON.stringify(match("/sensors/:id")("/sensors/42")));
