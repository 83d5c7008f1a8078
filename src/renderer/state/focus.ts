/** The sheet's editor is idle while it only waits for a first character. */
const textField = 'textarea:not(.idle), input:not([type=range], [type=checkbox], [type=radio])'

export function isTextField(target: EventTarget | null = document.activeElement): boolean {
  return target instanceof Element && target.matches(textField)
}
