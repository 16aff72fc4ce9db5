export { createBoard as createNucleoF429zi } from "./boards/nucleo-f429zi.js";
export { createBoard as createNucleoF446re } from "./boards/nucleo-f446re.js";
export { createBoard as createQemuStm32f405 } from "./boards/qemu-stm32f405.js";
