import { decodeMessage, decodeText, decodeUri } from "../dist/index.js";
import { message } from "./firmware-message.js";

const records = decodeMessage(message);
console.log(decodeUri(records[0]));
console.log(decodeText(records[1]).text);
