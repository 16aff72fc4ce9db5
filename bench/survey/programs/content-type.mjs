import { format, parse } from "content-type";

const parsed = parse("text/html; charset=UTF-8");
console.log(parsed.type, parsed.parameters.charset, format(parsed));
