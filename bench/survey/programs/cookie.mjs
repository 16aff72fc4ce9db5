import { parseCookie, stringifySetCookie } from "cookie";

console.log(JSON.stringify(parseCookie("id=42; name=a%20b")));
console.log(stringifySetCookie({ name: "id", value: "4 2", httpOnly: true, maxAge: 60 }));
