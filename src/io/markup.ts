export function escapeMarkup(text: string): string {
  // XML has no way to write most control characters.
  return text.replace(/\p{Cc}/gu, '\uFFFD').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
