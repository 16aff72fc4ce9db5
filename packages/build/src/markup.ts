/** Makes text safe in XML or HTML, as content or in a quoted attribute. XML has no way to write most controls. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/(?![\n\t\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
