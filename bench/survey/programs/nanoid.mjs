import { nanoid } from "nanoid";

console.log(/^[\w-]{21}$/.test(nanoid()), nanoid(8).length);
