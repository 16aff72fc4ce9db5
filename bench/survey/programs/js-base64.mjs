import { Base64 } from "js-base64";

const text = Base64.encode("21 °C");
console.log(text, Base64.decode(text));
