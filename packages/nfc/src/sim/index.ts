export { M24srModel } from "./m24sr.js";
export { NfctModel } from "./nfct.js";
export { Phone, type PhoneOptions, type TapOptions } from "./phone.js";
export { Pn512Model } from "./pn512.js";
