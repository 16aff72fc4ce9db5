import escapeHtml from "escape-html";

console.log(escapeHtml('<b>"a" & b</b>'));
