import { decodeHTML, encodeXML } from "entities";

console.log(decodeHTML("21 &deg;C &amp; rising &#8593;"), encodeXML("a < b & ü"));
