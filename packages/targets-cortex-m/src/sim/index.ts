export { mapItm } from "./itm.js";
