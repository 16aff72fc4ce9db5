import punycode from "punycode/punycode.js";

console.log(punycode.toASCII("mañana.example"), punycode.toUnicode("xn--maana-pta.example"));
