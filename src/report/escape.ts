export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}

/** Without control characters, which a terminal would obey, or any other that XML forbids. */
export function oneLine(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ').replace(/[\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
}

/** A user's text as a file name that every system takes. */
export function safeFileName(text: string): string {
  const name = [...oneLine(text).replace(/[<>:"/\\|?*]+/g, ' ')].slice(0, 60).join('')
  const trimmed = name.replace(/\s+/g, ' ').replace(/^[ .]+|[ .]+$/g, '')
  // Windows takes these for devices, whatever extension follows.
  return /^(?:con|prn|aux|nul|(?:com|lpt)[\d¹²³]|) *(?:\.|$)/i.test(trimmed) ? `Lacuna ${trimmed}`.trim() : trimmed
}
