export { Phone, type PhoneOptions, type TapOptions } from "./phone.js";
